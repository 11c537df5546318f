import { type Awaitable, after } from "../awaitable.js";
import type { Call } from "./call.js";
import { Exchange } from "./exchange.js";
import { Group } from "./group.js";
import { Losses } from "./losses.js";
import type { Settings } from "./settings.js";

/**
 * Finds the exchange that a call belongs to, for one definition. That only keeps one loader's write
 * from hiding another's: a sign-out does not depend on it.
 */
export class Exchanges {
  readonly #settings: Settings;
  /** By the `Request` of a wrap that is running. */
  readonly #byRequest = new WeakMap<Request, Exchange>();
  readonly #byParams = new WeakMap<object, Group>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  find(call: Call): Awaitable<Exchange> {
    const { request, params } = call;
    const open = (losses = new Losses(this.#settings.name)): Exchange =>
      new Exchange(this.#settings, call, losses);
    const known =
      this.#byRequest.get(request) ?? (params && this.#byParams.get(params)?.join(call, open));
    if (known) return known;
    const exchange = open();
    if (params) this.#byParams.set(params, new Group(exchange));
    return exchange;
  }

  /** Runs a wrap or the middleware. Meanwhile, any call with its `Request` has its exchange. */
  run<Result>(call: Call, work: (exchange: Exchange) => Promise<Result>): Awaitable<Result> {
    return after(this.find(call), async (exchange) => {
      const { running } = exchange;
      running.add(call);
      this.#byRequest.set(call.request, exchange);
      try {
        return await work(exchange);
      } finally {
        running.delete(call);
        if (![...running].some(({ request }) => request === call.request))
          this.#byRequest.delete(call.request);
      }
    });
  }
}
