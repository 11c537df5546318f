import { patternOf } from "../reply/result.js";

// The frameworks tell a loader neither which HTTP request it belongs to, nor what is wrapped around it.
// This module alone works both out, from the objects that a call is given:
//
// - Calls with one `params` object are an `Exchange`. Without `params`, so are calls with one `Request`.
// - A call is inside a wrap, and so in its stack, if it gets that wrap's arguments, view or session while
//   the wrap's handler runs. The `Request` would not tell, since parallel loaders may share it.
// - A hand-written server may give one `params` object to all visitors. So the calls of an exchange have
//   one session only where `Sharing` finds that they are one visitor's.

/** What the library reads of a handler's arguments. */
export interface CallArgs {
  request: Request;
  params?: object;
  context?: unknown;
}

const exchanges = new WeakMap<object, Exchange>();
/** The wraps that have not ended, by their `Request` and by the arguments of their handlers. */
const wraps = new WeakMap<object, Call[]>();

function wrapsWith(key: unknown): Call[] {
  return wraps.get(key as object) ?? [];
}

/** Keeps one object of each class, so that other modules can note things without being known here. */
class Notes {
  #byClass: Map<object, unknown> | undefined;

  find<Note>(kind: new () => Note): Note | undefined {
    return this.#byClass?.get(kind) as Note | undefined;
  }

  get<Note>(kind: new () => Note): Note {
    const known = this.find(kind);
    if (known) return known;
    const note = new kind();
    this.#byClass ??= new Map();
    this.#byClass.set(kind, note);
    return note;
  }
}

/** The calls that seem to be of one HTTP request. */
export class Exchange extends Notes {
  /** The number of calls that have not ended. */
  running = 0;
  /** Grows when a call begins while none is running. So the calls of one wave overlap in time. */
  wave = 0;
  #url = "";
  #cookie = "";
  #ofStates: unknown;

  static of({ request, params }: CallArgs): Exchange {
    const key = params ?? request;
    const known = wraps.get(request)?.[0]?.exchange ?? exchanges.get(key);
    if (known) return known;
    const exchange = new Exchange();
    exchanges.set(key, exchange);
    return exchange;
  }

  /** The states' one note. It is dropped when another URL or Cookie header shows that a new request has begun. */
  ofStates<Note>(url: string, cookie: string, kind: new () => Note): Note {
    if (url !== this.#url || cookie !== this.#cookie) {
      this.#url = url;
      this.#cookie = cookie;
      this.#ofStates = new kind();
    }
    return this.#ofStates as Note;
  }
}

const FRAMEWORK_PARAMS = ["_data", "_routes", "index"];

/** A text that is equal for all `Request`s of one HTTP request. Two HTTP requests may share it too. */
function describe(request: Request): string {
  const { origin, pathname, searchParams } = new URL(request.url);
  for (const param of FRAMEWORK_PARAMS) searchParams.delete(param);
  const path = pathname.replace(/(_root|_)?\.data$/, "").replace(/\/$/, "");
  const headers = [...request.headers].filter(([name]) => name !== "content-length");
  return `${origin}${path}?${searchParams}\n${headers.join("\n")}`;
}

interface Caller {
  wrap?: object;
  /** The arguments after the first. */
  rest?: unknown[];
  isMiddleware?: boolean;
}

/** One call of a wrapped function, of a session's middleware, or of a session's `load`. */
export class Call extends Notes {
  readonly request: Request;
  /** The first argument as it was passed, which may be the `Request` itself. */
  readonly given: object;
  readonly args: CallArgs;
  /** The wrapped function or the middleware. `load` has none. */
  readonly wrap: object | undefined;
  readonly isMiddleware: boolean;
  /** The wrap whose handler has made this call. */
  readonly outer: Call | undefined;
  /** The outermost call of the stack, which may be this one. */
  readonly top: Call;
  /** The wraps whose handlers may be waiting for this call: those of its stack, and any with its `Request`. */
  readonly enclosing: Call[];
  /** A `load` with only a `Request`, for which no wrap is running, shares nothing with any other call. */
  readonly isAlone: boolean;
  readonly exchange: Exchange;
  readonly wave: number;
  stage: "opening" | "handling" | "committing" | "ended" = "opening";
  readonly #keys: object[] = [];
  #description: string | undefined;

  /** Begins a call. Whoever makes one must `end` it. */
  constructor(given: object, args: CallArgs, { wrap, rest = [], isMiddleware = false }: Caller) {
    super();
    this.isMiddleware = isMiddleware;
    this.request = args.request;
    this.given = given;
    this.args = args;
    this.wrap = wrap;
    const isHandling = (call: Call): boolean => call.stage === "handling";
    const outer =
      rest.map((key) => wrapsWith(key).findLast(isHandling)).find(Boolean) ??
      wrapsWith(given).findLast((call) => isHandling(call) && call.given === given);
    this.outer = outer;
    this.top = outer?.top ?? this;
    this.enclosing = outer
      ? [...outer.enclosing, outer]
      : wrapsWith(this.request).filter(isHandling);
    this.isAlone = !wrap && !args.params && !wraps.has(this.request);
    this.exchange = outer?.exchange ?? (this.isAlone ? new Exchange() : Exchange.of(args));
    if (!this.exchange.running++) this.exchange.wave++;
    this.wave = this.exchange.wave;
    if (wrap) this.#listUnder(this.request);
  }

  #listUnder(key: object): void {
    this.#keys.push(key);
    // The last in a list is the one whose handler has begun last.
    wraps.set(key, wraps.has(key) ? [...this.#othersWith(key), this] : [this]);
  }

  #othersWith(key: object): Call[] {
    return wrapsWith(key).filter((call) => call !== this);
  }

  /** Says that the handler is about to be called, with the arguments and this view or session. */
  beginHandler(second: object): void {
    this.stage = "handling";
    this.#listUnder(this.given);
    this.#listUnder(second);
  }

  end(): void {
    this.stage = "ended";
    this.exchange.running--;
    for (const key of this.#keys) {
      const others = this.#othersWith(key);
      if (others.length) wraps.set(key, others);
      else wraps.delete(key);
    }
  }

  /** Whether this is that call, or was made inside it. */
  isWithin(other: Call): boolean {
    return this === other || !!this.outer?.isWithin(other);
  }

  /** Whether nothing in the two calls' arguments says that they are of different HTTP requests. */
  looksLike(other: Call): boolean {
    if (this.args.context !== other.args.context) return false;
    this.#description ??= describe(this.request);
    other.#description ??= describe(other.request);
    return this.#description === other.#description;
  }
}

/** A session, as far as it tells whose it is. */
interface Shared {
  opening: Promise<void>;
  /** The request has an authentic cookie, and so is known to be one browser's. */
  hasCookie: boolean;
}

/** A session, the call that first asked for it, and the latest wave that has. */
interface Claim<Value> {
  value: Value;
  call: Call;
  wave: number;
}

/** Without a cookie, more calls than this with one `params` object are taken for several visitors. */
const MAX_CALLS = 32;

/** Whether a call overlaps with an earlier one, or is a loader's after that one's form. */
function continues(call: Call, earlier: Call): boolean {
  const { method, headers } = call.request;
  // The loaders after a form's action have its headers. No other GET has a Content-Type.
  const followsForm =
    method === "GET" && headers.has("content-type") && earlier.request.method !== "GET";
  return call.wave === earlier.wave || followsForm;
}

/** Tells which calls of an exchange have the same session, for one definition. */
export class Sharing<Value extends Shared> {
  /** The `params` object has come with two different requests, so it ties no calls together. */
  isConstant = false;
  /** The claim of each `Request`. Most exchanges have only one, and a `WeakMap` is slow to collect. */
  #first: Claim<Value> | undefined;
  #later: WeakMap<Request, Claim<Value>> | undefined;
  /** The session that a call with another `Request` may join. */
  #latest: Claim<Value> | undefined;
  /** The wrap of each `Request`'s first call, which is `undefined` for `load`. */
  readonly #wraps: Call["wrap"][] = [];

  /** Gives a call its session, which is a new one from `open` if the call may be another visitor's. */
  async join(call: Call, open: () => Value): Promise<Value> {
    const latest = this.#latest;
    if (call.args.params && !this.#claimFor(call.request)) {
      if (this.#wraps.length <= MAX_CALLS) this.#wraps.push(call.wrap);
      this.isConstant ||= !!latest && !call.looksLike(latest.call);
      // By then the cookie is read, and all calls that began together with this one are counted.
      if (latest) await latest.value.opening;
    }
    const own = this.#claimOf(call);
    if (own) {
      own.wave = call.wave;
      return own.value;
    }
    const shared = this.find(call);
    const claim = { value: shared ?? open(), call, wave: call.wave };
    if (call.wrap || call.args.params) this.#keep(claim);
    if (call.args.params && !shared && (call.wrap || !latest)) this.#latest = claim;
    return claim.value;
  }

  /** The session that a call would share, if there is one. This changes nothing. */
  find(call: Call): Value | undefined {
    const latest = this.#latest;
    if (this.#claimFor(call.request)) return this.#claimOf(call)?.value;
    return latest && this.#isSameVisitor(call, latest) ? latest.value : undefined;
  }

  #keep(claim: Claim<Value>): void {
    const { request } = claim.call;
    if (!this.#first || this.#first.call.request === request) this.#first = claim;
    else this.#later = (this.#later ?? new WeakMap()).set(request, claim);
  }

  #claimFor(request: Request): Claim<Value> | undefined {
    return this.#first?.call.request === request ? this.#first : this.#later?.get(request);
  }

  /** The claim of a call's `Request`, unless that is of an earlier visit. */
  #claimOf(call: Call): Claim<Value> | undefined {
    const claim = this.#claimFor(call.request);
    if (!claim || claim.wave === call.wave) return claim;
    // A test may call a function twice with the same `Request`, and means two visits.
    const isAgain = !call.args.params || (!!call.wrap && call.wrap === claim.call.wrap);
    return isAgain ? undefined : claim;
  }

  #isSameVisitor(call: Call, { value, call: first }: Claim<Value>): boolean {
    if (this.isConstant || !call.args.params || !call.looksLike(first)) return false;
    // Only React Router passes a pattern, and it makes new `params` for each request.
    const isKnown = value.hasCookie || patternOf(call.args) !== undefined;
    if (isKnown) return continues(call, first) || call.wrap !== first.wrap;
    // A second visitor to the same URL calls the first wrap again.
    const firstWrap = this.#wraps.find(Boolean);
    const isRepeated = this.#wraps.filter((wrap) => wrap === firstWrap).length > 1;
    return continues(call, first) && !isRepeated && this.#wraps.length <= MAX_CALLS;
  }
}
