import { Attempt, noteUse } from "./attempt.js";
import { type Call, RequestSession } from "./request-session.js";
import type { Settings } from "./settings.js";
import type { Session } from "./types.js";

// Tells which calls belong to one HTTP request, so that one loader's write does not hide another's.
// A sign-out does not depend on it.

/** Without a cookie, more calls than this with one `params` are taken for several visitors. */
const MAX_CALLS = 32;
const FRAMEWORK_PARAMS = ["_data", "_routes", "index"];

/**
 * Describes a request by a text that is equal for all `Request`s of one HTTP request. Two HTTP
 * requests may share it too.
 */
function describe(request: Request): string {
  const { origin, pathname, searchParams } = new URL(request.url);
  for (const param of FRAMEWORK_PARAMS) searchParams.delete(param);
  const path = pathname.replace(/(_root|_)?\.data$/, "").replace(/\/$/, "");
  const headers = [...request.headers].filter(([name]) => name !== "content-length");
  return `${origin}${path}?${searchParams}\n${headers.join("\n")}`;
}

/**
 * The calls that came with one `params` object and `Request`s of their own, as the loaders of Remix
 * and React Router 7 do. A hand-written server may give that object to every visitor.
 */
class SameParams {
  readonly first: RequestSession;
  readonly #settings: Settings;
  #current: RequestSession;
  /** The sessions of later calls by their `Request`, for a handler that calls again. */
  #later: WeakMap<Request, RequestSession> | undefined;
  /**
   * This `params` object has come with two different requests, so it does not tell requests apart.
   */
  #isConstant = false;
  /** The wrap of each call so far. A call of `load` is `undefined` here. */
  readonly #wraps: Call["wrap"][];
  /**
   * The first session is still opening, or the first call is an action whose loaders have yet to
   * run.
   */
  #isStarting = true;
  #writer: RequestSession | undefined;
  #hasWarned = false;

  constructor(settings: Settings, call: Call) {
    const { request, wrap } = call;
    this.#settings = settings;
    this.first = this.#open(call);
    this.#current = this.first;
    this.#wraps = [wrap];
    const onOpen = (): void => {
      // The loaders after a form's action have its headers. No other GET has a Content-Type.
      this.#isStarting = request.method !== "GET" && request.headers.has("content-type");
    };
    this.first.opening.then(onOpen, onOpen);
  }

  /**
   * Opens a session for a call, and warns if two of them write, since each writes the whole cookie.
   */
  #open(call: Call): RequestSession {
    return new RequestSession(this.#settings, call, (writer) => {
      this.#writer ??= writer;
      if (writer === this.#writer || this.#hasWarned) return;
      this.#hasWarned = true;
      console.warn(
        `A change to the session "${this.#settings.name}" may hide another: two calls have the same \`params\`, but are not surely of one request. Wrap each loader itself, or use the middleware. A server of your own must pass new \`params\` for each request.`,
      );
    });
  }

  /** The shared session, or a new one if the call may be of another request. */
  async join(call: Call): Promise<RequestSession> {
    const { request, wrap } = call;
    const own = request === this.first.first.request ? this.first : this.#later?.get(request);
    // A test may call one wrap twice with the same arguments, and means two visits.
    if (own) return wrap && wrap === own.first.wrap ? this.#open(call) : own;
    const session = await this.#judge(call);
    this.#later ??= new WeakMap();
    this.#later.set(request, session);
    return session;
  }

  async #judge(call: Call): Promise<RequestSession> {
    const current = this.#current;
    const { first } = current;
    this.#isConstant ||=
      call.args.context !== first.args.context ||
      describe(call.request) !== describe(first.request);
    const overlaps = this.#isStarting || current.running.size > 0;
    if (this.#wraps.length <= MAX_CALLS) this.#wraps.push(call.wrap);
    // Waiting here lets all calls that start together be counted before one of them is judged.
    await current.opening;
    this.#isStarting = false;
    if (this.#isConstant) return new RequestSession(this.#settings, call);
    const belongs = current.hasCookie
      ? overlaps || call.wrap !== first.wrap
      : overlaps && !this.#mayHaveTwoVisitors();
    if (belongs) return this.#current;
    const session = this.#open(call);
    if (call.wrap) this.#current = session;
    return session;
  }

  /**
   * Whether the calls may be those of two visitors. A second request for the same URL calls the
   * first wrap again.
   */
  #mayHaveTwoVisitors(): boolean {
    const firstWrap = this.#wraps.find(Boolean);
    const calls = this.#wraps.filter((wrap) => wrap === firstWrap);
    return calls.length > 1 || this.#wraps.length > MAX_CALLS;
  }
}

/** Finds the session that a call belongs to, for one definition. */
export class RequestSessions {
  readonly #settings: Settings;
  /** The session of each `Request` for which a wrap is running. */
  readonly #byRequest = new WeakMap<Request, RequestSession>();
  readonly #byParams = new WeakMap<object, SameParams>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** A session that is known is given at once, so that the next call finds it running. */
  #find(call: Call): RequestSession | Promise<RequestSession> {
    const { params } = call.args;
    const known =
      Attempt.around(call.given.first, call.given.rest)?.sessionOf(this.#settings) ??
      this.#byRequest.get(call.request) ??
      (params && this.#byParams.get(params)?.join(call));
    if (known) return known;
    if (!params) return new RequestSession(this.#settings, call);
    const group = new SameParams(this.#settings, call);
    this.#byParams.set(params, group);
    return group.first;
  }

  /** The session for a call of `load`, which commits nothing by itself. */
  async load(call: Call): Promise<Session<object>> {
    const shared = await this.#find(call);
    await shared.opening;
    const session = shared.sessionFor(call);
    Attempt.around(call.given.first, [])?.include({ shared, session });
    return session;
  }

  /** Runs a wrap or the middleware. Meanwhile, any call with its `Request` has its session. */
  async run<Result>(call: Call, handler: (session: Session<object>) => Result): Promise<Result> {
    const found = this.#find(call);
    const session = found instanceof Promise ? await found : found;
    const { running } = session;
    running.set(call, undefined);
    this.#byRequest.set(call.request, session);
    let endUse: (() => void) | undefined;
    try {
      return await session.run(call, (own) => {
        endUse = noteUse(call.given.first, call.given.rest, { shared: session, session: own });
        return handler(own);
      });
    } finally {
      endUse?.();
      running.delete(call);
      if (![...running.keys()].some(({ request }) => request === call.request))
        this.#byRequest.delete(call.request);
    }
  }
}
