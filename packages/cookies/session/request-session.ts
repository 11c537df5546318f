import { isPrefetch } from "../cookie/header.js";
import { readJar } from "../cookie/jar.js";
import { CookieError } from "../error.js";
import { deepCopy, isPlainObject } from "../objects.js";
import { copyHeaders, isShareable, linesOf, makePrivate } from "../reply/headers.js";
import { Reply } from "../reply/reply.js";
import { initOf, isThrownResponse } from "../reply/result.js";
import { joinParts } from "./chunks.js";
import { isDueToRoll, keepOf, LineWriter } from "./lines.js";
import { type MessageChanges, Messages } from "./messages.js";
import type { Settings } from "./settings.js";
import { SignOuts } from "./sign-out.js";
import type { Keep, Session } from "./types.js";

/** One call of a wrap, the middleware or `load`. */
export interface Call {
  request: Request;
  /** The handler's first argument, or `{ request }` if that is the `Request` itself. */
  args: { request: Request; params?: object; context?: unknown };
  /** The wrapped function or the middleware that makes the call. `load` has none. */
  wrap?: object;
  isMiddleware?: boolean;
  /** The arguments as they were passed, by which the wraps around one handler find each other. */
  given: { first: object; rest: unknown[] };
}

/** The session as it was when a handler began. */
export interface Checkpoint {
  data: object;
  keep: Keep | undefined;
  messages: MessageChanges;
  stamp: number;
}

function headersOf(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

/** One session's way through one HTTP request: open, run the handlers, commit, write. */
export class RequestSession {
  readonly first: Call;
  readonly opening: Promise<void>;
  readonly settings: Settings;
  /** The calls that will still commit this session, in the order that their handlers began. */
  readonly running = new Map<Call, Checkpoint | undefined>();
  /** The request has an authentic cookie of this session, and so is known to be one browser's. */
  hasCookie = false;

  readonly #onWrite: ((writer: RequestSession) => void) | undefined;
  readonly #signOuts: SignOuts;
  readonly #messages: Messages;
  readonly #writer: LineWriter;
  /** What the handlers see as `session.data`. They may put an object of their own here. */
  #data!: object;
  /** The latest `data` that the library has made, and so the only one that it may write to. */
  #ownData!: object;
  #wasRead = false;
  /** Each handler has a `Session` object of its own, which tells who has taken a message. */
  readonly #handles = new Map<object, Session<object>>();
  #keep: Keep | undefined;
  /** Data that needs no cookie, unless it has a changing default that was handed out. */
  #empty!: object;
  #hasNewDefault = false;
  #asOpened = "";
  #mustWrite = false;
  #lastWrite: { description: string; messages: object; lines: Promise<string[]> } | undefined;
  /** Every line that this session has handed out, and the replies that carry them. */
  readonly #lines = new Set<string>();
  readonly #replies: Reply[] = [];

  constructor(settings: Settings, first: Call, onWrite?: (writer: RequestSession) => void) {
    const jar = readJar(first.request.headers.get("Cookie"));
    this.first = first;
    this.settings = settings;
    this.#onWrite = onWrite;
    this.#signOuts = new SignOuts(settings.name, jar);
    this.#messages = new Messages(settings.name, jar);
    this.#writer = new LineWriter(settings, first.request, jar);
    this.opening = this.#open(joinParts(settings.name, jar, settings.chunks));
  }

  async #open(texts: string[]): Promise<void> {
    const settings = this.settings;
    const { name, defaults } = settings;
    const { live, hasEnded } = await this.#signOuts.openLive(settings.data, name, texts);
    const found = live?.value && typeof live.value === "object" ? live : undefined;
    await this.#messages.open(settings.messages, this.#signOuts);
    const fresh = await defaults.fresh();
    this.hasCookie = !!found || hasEnded;
    this.#keep = found && keepOf(found, settings);
    this.#hasNewDefault = !found && (await defaults.areChanging(fresh));
    this.#empty = this.#hasNewDefault ? await defaults.fresh() : fresh;
    this.#mustWrite = found
      ? found.stale || isDueToRoll(found, settings) || (await defaults.wereAdded(found, fresh))
      : this.#hasNewDefault;
    this.#replaceData(found ? found.value : fresh);
    this.#asOpened = this.#describeData();
  }

  #replaceData(data: object): void {
    this.#data = deepCopy(data);
    this.#ownData = this.#data;
  }

  /** The `Session` object of the handler that makes this call. */
  sessionFor({ args, request }: Call): Session<object> {
    // A call with a `Request` alone belongs to the wrap that is running for that request.
    const own = args.params ? args : this.#runningFor(request).at(-1)?.args;
    const key = own?.params ? own : request;
    const session = this.#handles.get(key) ?? this.#createSession();
    this.#handles.set(key, session);
    return session;
  }

  /** The calls whose handlers have begun for this `Request`, or around all of its loaders. */
  #runningFor(request: Request): Call[] {
    return [...this.running.keys()].filter(
      (call) => this.running.get(call) && (call.isMiddleware || call.request === request),
    );
  }

  #createSession(): Session<object> {
    const shared = this;
    const session: Session<object> = {
      get data() {
        shared.#wasRead = true;
        return shared.#data;
      },
      set data(data) {
        shared.#data = data;
      },
      destroy: () => {
        this.#signOuts.add();
        this.#clear();
      },
      keep: (lifetime) => {
        if (lifetime !== "browser" && !(Number.isInteger(lifetime) && lifetime > 0)) {
          throw new CookieError("invalid", 'keep() takes whole seconds above 0, or "browser".');
        }
        this.#keep = lifetime;
      },
      flash: (key, value) => this.#messages.flash(key, value),
      take: <Value>(key: string) =>
        isPrefetch(this.first.request) ? undefined : (this.#messages.take(key, session) as Value),
      headers: async (init) => {
        const headers = copyHeaders(headersOf(init));
        this.#writeHeaders(headers, await this.save());
        return headers;
      },
    };
    return session;
  }

  #clear(): void {
    this.#replaceData(this.#empty);
    this.#keep = undefined;
    this.#hasNewDefault = false;
    this.#mustWrite = true;
    this.#messages.clear();
  }

  /** Runs a handler, and commits on what it returns or throws as a response. */
  async run<Result>(call: Call, handler: (session: Session<object>) => Result): Promise<Result> {
    // Parallel loaders may share the `Request`. They all get here before one of their handlers begins.
    const around = this.#runningFor(call.request);
    await this.opening;
    const session = this.sessionFor(call);
    this.running.delete(call);
    this.running.set(call, this.checkpoint());
    let result: Result;
    try {
      result = await handler(session);
    } catch (thrown) {
      if (isThrownResponse(thrown)) throw await this.#commit(thrown, call, around);
      this.#takeBack(call, session);
      // The handler's error matters more than one about another loader's data.
      await this.save().catch(() => {});
      throw thrown;
    }
    return await this.#commit(result, call, around);
  }

  checkpoint(): Checkpoint {
    const { stamp } = this.#signOuts;
    return {
      data: deepCopy(this.#data),
      keep: this.#keep,
      messages: this.#messages.changes,
      stamp,
    };
  }

  /** Undoes what has changed since a checkpoint, for the handler that has `session`. A sign-out stays. */
  restore(checkpoint: Checkpoint, session: Session<object>): void {
    if (checkpoint.stamp !== this.#signOuts.stamp) {
      this.#clear();
      return;
    }
    // Other loaders may hold the library's own object, so that is put right in place where it can be.
    const own = this.#ownData;
    const data = deepCopy(checkpoint.data);
    if (isPlainObject(own) && isPlainObject(data) && Object.isExtensible(own)) {
      for (const key of Object.keys(own)) delete own[key];
      this.#data = Object.assign(own, data);
    } else this.#replaceData(data);
    this.#keep = checkpoint.keep;
    this.#messages.restore(checkpoint.messages, session);
  }

  #takeBack(call: Call, session: Session<object>): void {
    const checkpoint = this.running.get(call)!;
    const calls = [...this.running.keys()];
    // A handler that began later must not bring these changes back when it throws too.
    for (const later of calls.slice(calls.indexOf(call)))
      if (this.running.get(later)) this.running.set(later, checkpoint);
    this.restore(checkpoint, session);
  }

  /**
   * Adds the session's lines to a result. That is left to the middleware if it is `around` this
   * call, and for plain data also to an outer wrap.
   */
  async #commit<Result>(result: Result, call: Call, around: Call[]): Promise<Result> {
    const init = initOf(result);
    if (around.some((other) => this.running.has(other) && (other.isMiddleware || !init)))
      return result;
    const lines = await this.save();
    // The framework may send only the headers of a redirect or an error, so these must get the
    // other loaders' later changes too.
    const mayGetLines = (init?.status ?? 200) >= 300 && (this.running.size > 1 || call.args.params);
    const mustBePrivate =
      this.#isPersonal(lines) && init?.headers && isShareable(copyHeaders(init.headers));
    if (!lines.length && !mayGetLines && !mustBePrivate) return result;
    const reply = Reply.of(result, call.args);
    this.#replies.push(reply);
    this.#writeHeaders(reply.headers, lines);
    return reply.result as Result;
  }

  /** Whether a response sets the session's cookies, or may show what they hold. */
  #isPersonal(lines: string[]): boolean {
    return lines.length > 0 || (this.hasCookie && this.#wasRead);
  }

  /**
   * A framework reads the headers of its loaders when all have returned, and a parent's line wins.
   * So the earlier replies are brought up to date, and no loader has to wait for another.
   */
  async save(): Promise<string[]> {
    let writing: Promise<string[]>;
    let lines: string[];
    do {
      writing = this.#writeOnce();
      lines = await writing;
      // Another loader may have changed the session meanwhile.
    } while (this.running.size > 1 && writing !== this.#writeOnce());
    for (const line of lines) this.#lines.add(line);
    for (const reply of this.#replies) this.#writeHeaders(reply.headers, lines);
    if (lines.length) this.#onWrite?.(this);
    return lines;
  }

  /** Puts these lines in the place of any that the session has written to the headers before. */
  #writeHeaders(headers: Headers, lines: string[]): void {
    const others = linesOf(headers).filter((line) => !this.#lines.has(line));
    headers.delete("Set-Cookie");
    for (const line of [...others, ...lines]) headers.append("Set-Cookie", line);
    if (this.#isPersonal(lines)) makePrivate(headers, this.settings.warnings);
  }

  #describeData(): string {
    return `${this.#keep} ${this.settings.defaults.fingerprint(this.#data)}`;
  }

  /**
   * Gives the session's lines, and seals them anew only if the session has changed since the last
   * time.
   */
  #writeOnce(): Promise<string[]> {
    const data = this.#describeData();
    // Once a reply has a line, a change back needs one too.
    this.#mustWrite ||= data !== this.#asOpened;
    const description = `${this.#mustWrite} ${this.#signOuts.stamp} ${data}`;
    const messages = this.#messages.changes;
    if (this.#lastWrite?.description !== description || this.#lastWrite.messages !== messages)
      this.#lastWrite = { description, messages, lines: this.#write() };
    return this.#lastWrite.lines;
  }

  async #write(): Promise<string[]> {
    const { defaults } = this.settings;
    const data = this.#data;
    const { stamp } = this.#signOuts;
    const lines: string[] = [];
    if (this.#mustWrite) {
      const isEmpty = defaults.fingerprint(data) === defaults.fingerprint(this.#empty);
      const kept = isEmpty && !this.#hasNewDefault ? undefined : data;
      lines.push(...(await this.#writer.dataLines(kept, this.#keep, stamp)));
    }
    for (const [cookie, { value }] of this.#messages.changes)
      lines.push(await this.#writer.messageLine(cookie, value, stamp));
    return this.#writer.withTwins([...lines, ...this.#writer.markerLines(this.#signOuts)]);
  }
}
