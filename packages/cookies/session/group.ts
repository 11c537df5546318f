import type { Awaitable } from "../awaitable.js";
import { type Call, describeRequest } from "./call.js";
import type { Exchange } from "./exchange.js";
import type { Losses } from "./losses.js";

/** Without a cookie, more calls than this are taken for a crowd of visitors. */
const MAX_CALLS = 32;

/**
 * The calls that came with one `params` object and `Request`s of their own, as the loaders of Remix
 * and React Router 7 do. A hand-written server may give that object to every visitor.
 */
export class Group {
  readonly #first: Exchange;
  #exchange: Exchange;
  /** By `Request`, for a handler that calls again. */
  #later: WeakMap<Request, Exchange> | undefined;
  /** It has served two different requests, so it says nothing. */
  #isConstant = false;
  /** Of each call; `undefined` is `load`. */
  readonly #wraps: Call["wrap"][];
  /** Its session is still opening, or its action has yet to be followed by loaders. */
  #isStarting = true;

  constructor(exchange: Exchange) {
    const { request, wrap } = exchange.first;
    this.#first = exchange;
    this.#exchange = exchange;
    this.#wraps = [wrap];
    const noteOpened = (): void => {
      // The loaders after a form's action have its headers. No other GET has a Content-Type.
      this.#isStarting = request.method !== "GET" && request.headers.has("content-type");
    };
    exchange.opening.then(noteOpened, noteOpened);
  }

  /** The group's exchange, or one from `open` if the call may be of another request. */
  join(call: Call, open: (losses?: Losses) => Exchange): Awaitable<Exchange> {
    const { request, wrap } = call;
    const own = request === this.#first.first.request ? this.#first : this.#later?.get(request);
    // A test may call one wrap twice with the same arguments, and means two visits.
    if (own) return wrap && wrap === own.first.wrap ? open(own.losses) : own;
    return this.#judge(call, open).then((exchange) => {
      this.#later ??= new WeakMap();
      this.#later.set(request, exchange);
      return exchange;
    });
  }

  async #judge(call: Call, open: (losses?: Losses) => Exchange): Promise<Exchange> {
    const { first, running, opening, losses } = this.#exchange;
    this.#isConstant ||=
      call.context !== first.context ||
      describeRequest(call.request) !== describeRequest(first.request);
    const overlaps = this.#isStarting || running.size > 0;
    if (this.#wraps.length <= MAX_CALLS) this.#wraps.push(call.wrap);
    // So calls that start together are all counted before one of them is judged.
    const { hasCookie } = await opening;
    this.#isStarting = false;
    if (this.#isConstant) return open();
    const belongs = hasCookie
      ? overlaps || call.wrap !== first.wrap
      : overlaps && !this.#mayHaveTwoVisitors();
    if (belongs) return this.#exchange;
    const exchange = open(losses);
    if (call.wrap) this.#exchange = exchange;
    return exchange;
  }

  /** A second request for the same URL calls the same wraps, and so the first of them again. */
  #mayHaveTwoVisitors(): boolean {
    const firstWrap = this.#wraps.find(Boolean);
    const calls = this.#wraps.filter((wrap) => wrap === firstWrap);
    return calls.length > 1 || this.#wraps.length > MAX_CALLS;
  }
}
