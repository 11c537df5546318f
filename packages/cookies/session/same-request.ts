// The frameworks give each loader of an HTTP request a `Request` of its own, and the same `params` and
// `context`. A test or a hand-written server may pass those two to every request, so they are a hint.
// This file weighs the evidence, and in doubt finds two requests.

/** What a wrap, the middleware or `load` was called with. */
export interface Arrival {
  request: Request;
  params?: object;
  context?: unknown;
  /** The wrap or the middleware. */
  caller?: object;
}

const FRAMEWORK_PARAMS = ["_data", "_routes", "index"];

function addressOf({ url }: Request): string {
  const { origin, pathname, searchParams } = new URL(url);
  for (const param of FRAMEWORK_PARAMS) searchParams.delete(param);
  return `${origin}${pathname.replace(/(_root|_)?\.data$/, "").replace(/\/$/, "")}?${searchParams}`;
}

/** Equal for all the `Request`s of one HTTP request, and perhaps for those of two. */
export function describeRequest(request: Request): string {
  const headers = [...request.headers].filter(([name]) => name !== "content-length");
  return `${addressOf(request)}\n${headers.join("\n")}`;
}

export function isLoading({ method }: Request): boolean {
  return method === "GET" || method === "HEAD";
}

/** No page has more loaders than this. */
const MAX_LOADERS = 16;

/** The calls that have been found to belong to one HTTP request. */
export class Evidence {
  readonly #first: Arrival;
  readonly #requests = new Set<Request>();
  /** A route's loader runs once. */
  readonly #loaders = new Set<object>();
  #hasActed = false;
  /** Its action has been seen, and no loader yet. */
  #awaitsLoaders: boolean;

  constructor(first: Arrival) {
    this.#first = first;
    // The loaders after an action are GET requests with its headers. No other GET has a Content-Type.
    this.#awaitsLoaders = !isLoading(first.request) && first.request.headers.has("content-type");
    this.#note(first);
  }

  #note({ request, caller }: Arrival): void {
    this.#requests.add(request);
    if (caller && isLoading(request)) this.#loaders.add(caller);
  }

  /** Whether a call with the same `params` is of this request. If it is, it joins the evidence. */
  admits(arrival: Arrival, progress: Progress): boolean {
    const { request, context, caller } = arrival;
    const first = this.#first;
    if (context !== first.context || this.#requests.size >= MAX_LOADERS) return false;
    // One handler may load more than once.
    if (!caller && this.#requests.has(request)) return true;
    if (describeRequest(request) !== describeRequest(first.request)) return false;
    const fits = isLoading(request)
      ? this.#fitsLoader(arrival, progress)
      : this.#fitsAction(progress, caller);
    if (!fits) return false;
    if (isLoading(request)) this.#awaitsLoaders = false;
    else this.#hasActed = true;
    this.#note(arrival);
    return true;
  }

  /** Only the middleware comes before an action. */
  #fitsAction({ hasMiddleware }: Progress, caller: object | undefined): boolean {
    return hasMiddleware && !this.#hasActed && caller !== this.#first.caller;
  }

  #fitsLoader({ context, caller }: Arrival, progress: Progress): boolean {
    if (caller && this.#loaders.has(caller)) return false;
    if (this.#awaitsLoaders) return progress.hasMiddleware || !progress.isRunning;
    if (!isLoading(this.#first.request) && !this.#first.request.headers.has("content-type")) {
      return progress.hasMiddleware;
    }
    // Loaders start together. A later call needs a framework's context, or the visitor's own cookie.
    return progress.isStarting || (progress.isRunning && (!!context || progress.hasCookie));
  }
}

/** How far the calls of a request have come. */
export interface Progress {
  /** One of them is still waiting for the session to open. */
  isStarting: boolean;
  /** A handler is running. */
  isRunning: boolean;
  hasMiddleware: boolean;
  /** The request has the session's cookie. */
  hasCookie: boolean;
}
