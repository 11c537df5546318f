import { copyHeaders, isPrefetch } from "../cookie/header.js";
import { readJar } from "../cookie/jar.js";
import { CookieError } from "../error.js";
import { initOf, linesOf, type Reply, toReply } from "../reply.js";
import { joinParts } from "./chunks.js";
import { copy } from "./defaults.js";
import { isDueToRoll, keepOf, LineWriter } from "./lines.js";
import { Messages } from "./messages.js";
import type { Settings } from "./settings.js";
import { SignOuts } from "./sign-out.js";
import type { Keep, Session } from "./types.js";

/** One call of a wrap, the middleware or `load`. */
export interface Call {
  request: Request;
  args: { params?: object; context?: unknown };
  /** The wrap or the middleware. */
  wrap?: object;
  isMiddleware?: boolean;
}

/** The session as it was when a handler began. */
interface Checkpoint {
  data: object;
  keep: Keep | undefined;
  messages: Messages["changes"];
  stamp: number;
}

function headersOf(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

/** One session's way through one HTTP request: open, run the handlers, commit, write. */
export class RequestSession {
  readonly first: Call;
  readonly opening: Promise<Session<object>>;
  /** The wraps and the middleware that will still commit it, in the order that their handlers began. */
  readonly running = new Map<Call, Checkpoint | undefined>();
  /** The request has an authentic cookie of it, and so is known to be one browser's. */
  hasCookie = false;

  readonly #settings: Settings;
  readonly #onWrite: ((writer: RequestSession) => void) | undefined;
  readonly #signOuts: SignOuts;
  readonly #messages: Messages;
  readonly #writer: LineWriter;
  #session!: Session<object>;
  #keep: Keep | undefined;
  /** Data that needs no cookie, unless it has a changing default that was handed out. */
  #empty!: object;
  #hasNewDefault = false;
  #asOpened = "";
  #mustWrite = false;
  #lastWrite: { description: string; messages: object; lines: Promise<string[]> } | undefined;
  /** Every line that it has handed out, and the replies that carry them. */
  readonly #lines: string[] = [];
  readonly #replies: Reply[] = [];

  constructor(settings: Settings, first: Call, onWrite?: (writer: RequestSession) => void) {
    const jar = readJar(first.request.headers.get("Cookie"));
    this.first = first;
    this.#settings = settings;
    this.#onWrite = onWrite;
    this.#signOuts = new SignOuts(settings.name, jar);
    this.#messages = new Messages(settings.name, jar);
    this.#writer = new LineWriter(settings, first.request, jar);
    this.opening = this.#open(joinParts(settings.name, jar, settings.chunks));
  }

  async #open(texts: string[]): Promise<Session<object>> {
    const settings = this.#settings;
    const { name, defaults } = settings;
    const opened = await this.#signOuts.openLive(settings.data, name, texts);
    const found = opened?.value && typeof opened.value === "object" ? opened : undefined;
    await this.#messages.open(settings.messages, this.#signOuts);
    const fresh = await defaults.fresh();
    this.hasCookie = !!found || opened === null;
    this.#keep = found && keepOf(found, settings);
    this.#hasNewDefault = !found && (await defaults.areChanging(fresh));
    this.#empty = this.#hasNewDefault ? await defaults.fresh() : fresh;
    this.#mustWrite = found
      ? found.stale || isDueToRoll(found, settings) || (await defaults.wereAdded(found, fresh))
      : this.#hasNewDefault;
    this.#session = this.#toSession(copy(found ? found.value : fresh));
    this.#asOpened = this.#describeData();
    return this.#session;
  }

  #toSession(data: object): Session<object> {
    return {
      data,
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
        isPrefetch(this.first.request) ? undefined : (this.#messages.take(key) as Value),
      headers: async (init) => {
        const headers = copyHeaders(headersOf(init));
        for (const line of await this.#save()) headers.append("Set-Cookie", line);
        return headers;
      },
    };
  }

  #clear(): void {
    this.#session.data = copy(this.#empty);
    this.#keep = undefined;
    this.#hasNewDefault = false;
    this.#mustWrite = true;
    this.#messages.clear();
  }

  /** Runs a handler, and commits on what it returns or throws as a response. */
  async run<Result>(call: Call, handler: (session: Session<object>) => Result): Promise<Result> {
    const session = await this.opening;
    const around = [...this.running.keys()].filter(
      (other) => this.running.get(other) && (other.isMiddleware || other.request === call.request),
    );
    this.running.delete(call);
    this.running.set(call, {
      data: copy(session.data),
      keep: this.#keep,
      messages: this.#messages.changes,
      stamp: this.#signOuts.stamp,
    });
    let result: Result;
    try {
      result = await handler(session);
    } catch (thrown) {
      if (initOf(thrown)) throw await this.#commit(thrown, call, around);
      this.#takeBack(call);
      // The handler's error matters more than one about another loader's data.
      await this.#save().catch(() => {});
      throw thrown;
    }
    return await this.#commit(result, call, around);
  }

  /** Undoes what has changed while a handler ran, but for a sign-out. */
  #takeBack(call: Call): void {
    const checkpoint = this.running.get(call)!;
    const calls = [...this.running.keys()];
    // A handler that began later must not bring these changes back when it throws too.
    for (const later of calls.slice(calls.indexOf(call)))
      if (this.running.get(later)) this.running.set(later, checkpoint);
    if (checkpoint.stamp !== this.#signOuts.stamp) {
      this.#clear();
      return;
    }
    // In place, since other loaders hold the object.
    const { data } = this.#session;
    for (const key of Object.keys(data)) Reflect.deleteProperty(data, key);
    Object.assign(data, copy(checkpoint.data));
    this.#keep = checkpoint.keep;
    this.#messages.changes = checkpoint.messages;
  }

  /** The middleware commits for all behind it, and plain data stays plain for a wrap `around` this. */
  async #commit<Result>(result: Result, call: Call, around: Call[]): Promise<Result> {
    const init = initOf(result);
    if (around.some((other) => this.running.has(other) && (other.isMiddleware || !init)))
      return result;
    const lines = await this.#save();
    // A redirect or an error ends the other loaders' say, so it must carry their later changes.
    const mayGetLines = (init?.status ?? 200) >= 300 && (this.running.size > 1 || call.args.params);
    if (!lines.length && !mayGetLines) return result;
    const reply = toReply(result, call.args);
    this.#replies.push(reply);
    this.#replaceLines(reply, lines);
    return reply.result as Result;
  }

  /**
   * A framework reads the headers of its loaders when all have returned, and a parent's line wins.
   * So the earlier replies are brought up to date, and no loader has to wait for another.
   */
  async #save(): Promise<string[]> {
    let writing: Promise<string[]>;
    let lines: string[];
    do {
      writing = this.#writeOnce();
      lines = await writing;
      // Another loader may have changed the session meanwhile.
    } while (this.running.size > 1 && writing !== this.#writeOnce());
    this.#lines.push(...lines);
    for (const reply of this.#replies) this.#replaceLines(reply, lines);
    if (lines.length) this.#onWrite?.(this);
    return lines;
  }

  #replaceLines({ headers }: Reply, lines: string[]): void {
    const others = linesOf(headers).filter((line) => !this.#lines.includes(line));
    headers.delete("Set-Cookie");
    for (const line of [...others, ...lines]) headers.append("Set-Cookie", line);
  }

  #describeData(): string {
    return `${this.#keep} ${this.#settings.defaults.fingerprint(this.#session.data)}`;
  }

  /** The lines stay the same while the session does. */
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
    const { defaults } = this.#settings;
    const { data } = this.#session;
    const { stamp } = this.#signOuts;
    const lines: string[] = [];
    if (this.#mustWrite) {
      const isEmpty = defaults.fingerprint(data) === defaults.fingerprint(this.#empty);
      const kept = isEmpty && !this.#hasNewDefault ? undefined : data;
      lines.push(...(await this.#writer.dataLines(kept, this.#keep, stamp)));
    }
    for (const [cookie, value] of this.#messages.changes)
      lines.push(await this.#writer.messageLine(cookie, value, stamp));
    return this.#writer.withTwins([...lines, ...this.#writer.markerLines(this.#signOuts)]);
  }
}
