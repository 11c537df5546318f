import type { Call } from "../calls/calls.js";
import { nameIn } from "../cookie/header.js";
import { readJar } from "../cookie/jar.js";
import { copyHeaders, isShareable, linesOf, makePrivate, PRIVATE } from "../reply/headers.js";
import { Reply } from "../reply/reply.js";
import { initOf } from "../reply/result.js";
import { Draft } from "./draft.js";
import { type Hold, Holds } from "./holds.js";
import type { MessageChange } from "./messages.js";
import { openSession } from "./open.js";
import { Saver } from "./saver.js";
import type { Settings } from "./settings.js";

function headersOf(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

/** Is told of each save that has lines. */
export type OnWrite = (writer: RequestSession) => void;

/** The middleware that is running around a request's handlers. */
export interface Middleware {
  hold: Hold;
  /** Makes this the session that `context.get` gives. */
  provide(hold: Hold): void;
}

/** One session in one HTTP request: what its handlers hold, and the replies that carry its cookie. */
export class RequestSession {
  readonly opening: Promise<void>;
  isOpen = false;
  hasCookie = false;
  /** These two are there once the session is open. */
  draft!: Draft;
  holds!: Holds;
  middleware: Middleware | undefined;

  readonly #settings: Settings;
  readonly #onWrite: OnWrite | undefined;
  #saver!: Saver;
  /** The lines of the latest save, and all that have been handed out. */
  #lines: string[] = [];
  readonly #handedOut = new Set<string>();
  /** The replies that carry the lines, with the call that has made each. */
  readonly #replies = new Map<Reply, Call>();

  constructor(settings: Settings, request: Request, onWrite?: OnWrite) {
    this.#settings = settings;
    this.#onWrite = onWrite;
    this.opening = this.#open(request);
  }

  async #open(request: Request): Promise<void> {
    const settings = this.#settings;
    const jar = readJar(request.headers.get("Cookie"));
    const opened = await openSession(settings, request, jar);
    this.draft = new Draft(opened, settings.defaults);
    this.#saver = new Saver(settings, this.draft, request, jar);
    this.holds = new Holds(this.draft, async (init) => {
      const headers = copyHeaders(headersOf(init));
      await this.save();
      this.#writeHeaders(headers);
      return headers;
    });
    this.hasCookie = opened.hasCookie;
    this.isOpen = true;
  }

  /** Undoes what the handler that has `hold` has done to the messages, and gives those changes. */
  undoOwnMessages({ checkpoint, author }: Hold): MessageChange[] {
    return this.draft.messages.undo(checkpoint!.messages, (change) => change.author === author);
  }

  /** Undoes the changes that are surely those of the handler that has `hold`, and no others. */
  undoOwn(hold: Hold): void {
    this.undoOwnMessages(hold);
    if (this.holds.isSure(hold, hold.call)) this.draft.restoreData(hold.checkpoint!);
  }

  /** Undoes all changes since a handler began. A message that another one has taken is shown, and stays taken. */
  takeBack(hold: Hold): void {
    const checkpoint = hold.checkpoint!;
    this.draft.messages.undo(
      checkpoint.messages,
      ({ author, isTaken }) => !isTaken || author === hold.author,
    );
    this.draft.restoreData(checkpoint);
  }

  /**
   * Seals the session as it is now. A framework reads the headers of its loaders when all have returned,
   * and a parent's line wins. So the earlier replies are brought up to date, and no loader has to wait.
   */
  async save(): Promise<void> {
    let writing: Promise<string[]>;
    let lines: string[];
    do {
      writing = this.#saver.lines();
      lines = await writing;
      // Another loader may have changed the session meanwhile.
    } while (this.holds.all.length > 1 && writing !== this.#saver.lines());
    this.#lines = lines;
    for (const line of lines) this.#handedOut.add(line);
    for (const [reply, call] of this.#replies) this.carry(reply, call);
    if (lines.length) this.#onWrite?.(this);
  }

  /** Saves the session where a fault in it is not this call's to report. */
  async saveQuietly(): Promise<void> {
    await this.save().catch(() => {});
  }

  /** Gives a call's result with the lines of the latest save. It is the very same if they add nothing. */
  addTo(result: unknown, call: Call): unknown {
    const init = initOf(result);
    const savesLater = (other: Call): boolean =>
      other.stage === "handling" && this.holds.all.some((hold) => hold.call === other);
    // Plain data stays plain for the wrapped handler that has asked for it, whose wrap commits later.
    if (!init && call.enclosing.some(savesLater)) return result;
    const mustBePrivate =
      this.#isPersonal(this.#lines) && !!init?.headers && isShareable(copyHeaders(init.headers));
    if (!this.#lines.length && !mustBePrivate) return result;
    const reply = Reply.of(result, call.args);
    reply.keepHeadersOpen();
    this.carry(reply, call);
    return reply.result;
  }

  /**
   * Makes a call's reply carry the session's lines, also those of later saves. A handler without the
   * session uses up no message: if its reply is sent alone, the loader that took one is not shown.
   */
  carry(reply: Reply, call: Call): void {
    this.#replies.set(reply, call);
    const { messages } = this.draft;
    const isOwn = this.holds.ofSameHandler(call);
    this.#writeHeaders(reply.headers, (line) => !!isOwn || !messages.isTaken(nameIn(line)));
  }

  /** Whether a response sets the session's cookies, or may show what they hold. */
  #isPersonal(lines: string[]): boolean {
    return (
      lines.length > 0 || (this.hasCookie && this.holds.all.some(({ author }) => author.hasData))
    );
  }

  /** Puts the latest lines in the place of earlier ones. A line that does not `count` is left as it is. */
  #writeHeaders(headers: Headers, counts = (_line: string): boolean => true): void {
    const lines = this.#lines.filter(counts);
    const others = linesOf(headers).filter((line) => !this.#handedOut.has(line) || !counts(line));
    headers.delete("Set-Cookie");
    for (const line of [...others, ...lines]) headers.append("Set-Cookie", line);
    if (this.#isPersonal(lines)) makePrivate(headers, this.#settings.warnings);
    // Any response but a redirect may get this header from a route's `headers` export, which knows better.
    if (lines.length && headers.has("Location") && !headers.has("Cache-Control"))
      headers.set("Cache-Control", PRIVATE);
  }
}
