import { isGet, nameIn } from "../cookie/header.js";
import { isPersonalLine } from "../cookie/personal.js";
import { type Copy, copyOf, headersOf } from "../reply/copy.js";
import {
  asHeaders,
  isUnshared,
  linesOf,
  makePrivate,
  type Privacy,
  setLines,
} from "../reply/headers.js";
import {
  type Ending,
  endAs,
  endingOf,
  initOf,
  isError,
  isRedirect,
  statusOf,
} from "../reply/result.js";

/** What the library reads of a handler's arguments. */
export interface HandlerArgs {
  request: Request;
  params?: object;
  context?: unknown;
}

/** What is known of the response that is about to leave. */
export interface Leaving {
  status: number;
  /** Whose redirect the response is, if it is one. */
  redirectedBy: "loader" | "action" | undefined;
  location: string | undefined;
  headers: Headers;
  /** The Set-Cookie lines that it has so far. */
  lines: string[];
}

/** Something that handlers have noted, and that gives the response its Set-Cookie lines. */
export interface Writer {
  /** It may be asked more than once, since a result can pass the boundary on its own and then in a response. */
  write(leaving: Leaving): Promise<string[]>;
}

export interface SessionWriter extends Writer {
  /** Throws if the handler with these arguments may have written something that cannot be saved. */
  check(args: HandlerArgs): Promise<void>;
  /** Puts back the data that the request has brought. */
  undo(): void;
}

const SHARED_CONTEXT =
  "One load context has served two requests, so a visitor could get another's cookies. Return a new object from getLoadContext for each request.";

/**
 * One HTTP request. Handlers only note things here, and the boundary around the request has them written
 * on the response that leaves.
 */
export class Exchange {
  /** Gives an exchange the writer of its views. The states set it, since a sign-out needs one even if none was loaded. */
  static addViews: ((exchange: Exchange) => void) | undefined;

  /** The arguments of the request's first handler. All handlers have the same `params` and `context`. */
  readonly args: HandlerArgs;
  readonly request: Request;
  /** A framework handles the request, so the hook may show its answer. */
  readonly isInFramework: boolean = false;
  /** The route that answers has no page, as an export has none. */
  isForResource = false;
  /** The session that has been destroyed, if one has. It is empty unless a sign-in has followed. */
  destroyed: { readonly isEmpty: boolean } | undefined;
  /** The session of each definition that a handler has asked for. */
  readonly sessions = new Map<object, SessionWriter>();
  /** The views of all states. */
  views: Writer | undefined;
  /** What the states know of each other. Only they can read it. */
  peers: object | undefined;
  /** A result that the library has just made, and which needs no copy. */
  made: Copy | undefined;
  /** The exchange has been found by a second request, so it is nobody's. */
  isShared = false;
  /** The headers of the response that has left. */
  sentHeaders: Headers | undefined;

  /** It is there once the response is personal. */
  #privacy: Privacy | undefined;
  /** Every line that the library has given out. A response's other lines are the app's own. */
  readonly #givenOut = new Set<string>();
  /** How each handler has ended, by its arguments and by its `Request`. */
  readonly #statuses = new Map<object, number>();
  #redirectedBy: Leaving["redirectedBy"];

  constructor(args: HandlerArgs) {
    this.args = { ...args };
    this.request = args.request;
  }

  /** Of two writers that set one cookie, the earlier wins. */
  protected get writers(): Writer[] {
    return this.views ? [...this.sessions.values(), this.views] : [...this.sessions.values()];
  }

  /** Notes that the response depends on the visitor's cookies. It throws if that can no longer be said in it. */
  markPersonal({ warnings, dependsOnSender, mustAskAgain }: Privacy): void {
    if (this.isShared) throw new Error(SHARED_CONTEXT);
    if (this.sentHeaders && !this.#privacy && !isUnshared(this.sentHeaders)) {
      throw new Error(
        "A state or a session was first read after the response's headers had left, so a shared cache could store the visitor's data. Read it before the loader returns, and not in a promise that is streamed.",
      );
    }
    this.#privacy ??= { warnings };
    this.#privacy.dependsOnSender ||= dependsOnSender;
    this.#privacy.mustAskAgain ||= mustAskAgain;
  }

  /** Notes a sign-out, after which the views that belong to no scope are forgotten. */
  signOut(session: Exchange["destroyed"]): void {
    this.destroyed = session;
    Exchange.addViews?.(this);
  }

  /** Notes lines that the app has been given. If it sends them itself, the latest ones take their place. */
  giveOut(lines: string[]): void {
    for (const line of lines) this.#givenOut.add(line);
  }

  /** The status with which a handler has ended. For a `Request` that several have had, it is the worst. */
  statusOf(args: HandlerArgs): number | undefined {
    return this.#statuses.get(args) ?? this.#statuses.get(args.request);
  }

  /** Whether the request has nothing to do with the library, so that this result can leave as it is. */
  ignores(result: unknown): boolean {
    const isUsed = this.#privacy || this.views || this.sessions.size;
    return !isUsed && !setsPersonalCookie(initOf(result));
  }

  /** Gives how a handler ends after all. One that has written what a session cannot save fails with that error. */
  async checkSessions(args: HandlerArgs, ending: Ending): Promise<Ending> {
    let checked = ending;
    for (const session of this.sessions.values()) {
      const own = await endingOf(() => session.check(args));
      if (own.isThrown && !isError(checked)) checked = own;
    }
    return checked;
  }

  /** Notes how a loader or an action has ended, and gives its status. */
  noteEnding(args: HandlerArgs, ending: Ending): number {
    const { request } = args;
    const status = statusOf(ending);
    if (isError(ending) && !isGet(request)) this.undoAction();
    if (isRedirect(status)) this.#redirectedBy = isGet(request) ? "loader" : "action";
    if (this.views) {
      this.#statuses.set(request, Math.max(status, this.#statuses.get(request) ?? 0));
      this.#statuses.set(args, status);
    }
    return status;
  }

  /** Runs a handler for a boundary that stands around only this one. */
  async run(args: HandlerArgs, handler: () => unknown): Promise<Ending> {
    const ending = await this.checkSessions(args, await endingOf(handler));
    this.noteEnding(args, ending);
    return ending;
  }

  /** An action that throws an error leaves each session's data as the request has brought it. */
  undoAction(): void {
    for (const session of this.sessions.values()) session.undo();
  }

  /** Whether a response with this ending would be personal. */
  async isPersonal(ending: Ending): Promise<boolean> {
    if (this.#privacy) return true;
    const init = initOf(ending.result);
    // A session that nobody has read may yet have a cookie to renew.
    if (this.writers.length) await this.#linesFor(statusOf(ending), init?.headers);
    return !!this.#privacy || setsPersonalCookie(init);
  }

  /** Gives a result with the cookies and the cache headers. It is the very same if it is not personal. */
  async finish<Result>(result: Result): Promise<Result> {
    const init = initOf(result);
    return this.protect(result, init && (await this.#linesFor(init.status ?? 200, init.headers)));
  }

  /** All Set-Cookie lines of a response, with one line for each cookie. One of the app's own wins. */
  async #linesFor(status: number, given: ResponseInit["headers"]): Promise<string[]> {
    const headers = asHeaders(given);
    if (this.isShared) return linesOf(headers);
    const ofMethod = isGet(this.request) ? "loader" : "action";
    const redirectedBy = this.#redirectedBy ?? (isRedirect(status) ? ofMethod : undefined);
    const location = (redirectedBy && headers.get("Location")) ?? undefined;

    let lines = linesOf(headers).filter((line) => !this.#givenOut.has(line));
    for (const writer of this.writers) {
      const written = await writer.write({ status, redirectedBy, location, headers, lines });
      if (!written.length) continue;
      this.#privacy ??= {};
      this.giveOut(written);
      const names = new Set(lines.map(nameIn));
      lines = lines.concat(written.filter((line) => !names.has(nameIn(line))));
    }
    return lines;
  }

  /** Makes a result private if it is personal. With `lines`, those become its Set-Cookie lines. */
  protect<Result>(result: Result, lines?: string[]): Result {
    const privacy = this.#privacy ?? (setsPersonalCookie(initOf(result)) ? {} : undefined);
    const copy = privacy && (result === this.made ? this.made : copyOf(result));
    if (!copy) return result;
    const headers = headersOf(copy);
    if (lines) setLines(headers, lines);
    makePrivate(headers, privacy);
    return copy as Result;
  }
}

/** Whether the app itself sets a cookie of a state or a session, as with `toCookie`. */
function setsPersonalCookie(init: ResponseInit | undefined): boolean {
  return !!init?.headers && linesOf(asHeaders(init.headers)).some(isPersonalLine);
}

/** Each exchange by its load context, which is the app's object and may be frozen. */
export const byContext = new WeakMap<object, Exchange>();

/** A `Request` has its exchange as a member. A second WeakMap would cost every page one percent of its time. */
const EXCHANGE = Symbol("exchange");
type Marked = Request & { [EXCHANGE]?: Exchange };

/** Lets a handler's `Request` find this exchange, or none any more. */
export function markRequest(request: Marked, exchange: Exchange | undefined): void {
  request[EXCHANGE] = exchange;
}

const NO_BOUNDARY = `remix-cookie-state needs its Vite plugin, which sets the cookies and keeps personal pages out of shared caches. Add it in vite.config.ts:

  import { cookieState } from "remix-cookie-state/vite";
  export default { plugins: [reactRouter(), cookieState()] }; // or beside remix()

In RSC mode, put cookieStateMiddleware from "remix-cookie-state/build" first in the root's middleware. Give a hand-made server build to withCookieState() from there.`;

/** A framework's stub calls loaders without a server, in a browser or in a test. */
function needsBoundary(): boolean {
  return typeof document === "undefined" && globalThis.process?.env?.NODE_ENV !== "test";
}

/** The exchange that a call belongs to. It throws if the call is a framework's, and its request has no boundary. */
export function findExchange({ request, context }: HandlerArgs): Exchange | undefined {
  const exchange = (request as Marked)[EXCHANGE] ?? byContext.get(context as object);
  if (exchange?.isShared) throw new Error(SHARED_CONTEXT);
  if (!exchange && context !== undefined && needsBoundary()) throw new Error(NO_BOUNDARY);
  return exchange;
}

/** An exchange without a framework, whose boundary is the outermost wrap. */
class WrapExchange extends Exchange {
  hasEnded = false;
}

/** Runs a wrap's work in its request's exchange. Without a framework, the wrap is the boundary itself. */
export function inExchange(
  args: HandlerArgs,
  work: (exchange: Exchange) => Promise<unknown>,
): Promise<unknown> {
  const exchange = findExchange(args);
  if (!exchange) return asBoundary(args, work);
  return exchange instanceof WrapExchange ? beside(exchange, work) : work(exchange);
}

async function asBoundary(
  args: HandlerArgs,
  work: (exchange: Exchange) => unknown,
): Promise<unknown> {
  const exchange = new WrapExchange(args);
  markRequest(args.request, exchange);
  const ending = await exchange.run(args, () => work(exchange));
  // A test may call a function twice with the same `Request`, and means two visits.
  markRequest(args.request, undefined);
  exchange.hasEnded = true;
  if (!isError(ending)) ending.result = await exchange.finish(ending.result);
  return endAs(ending);
}

/** A wrap that outlasts the one which began the exchange was not inside it, and sends the cookies itself. */
async function beside(
  exchange: WrapExchange,
  work: (exchange: Exchange) => unknown,
): Promise<unknown> {
  const ending = await endingOf(() => work(exchange));
  if (exchange.hasEnded && !isError(ending)) ending.result = await exchange.finish(ending.result);
  return endAs(ending);
}
