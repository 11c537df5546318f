import {
  type Ending,
  Exchange,
  exchanges,
  type HandlerArgs,
  type Writer,
} from "../cookies/index.js";

/** The exchange of a request that a framework handles. */
export class BuildExchange extends Exchange {
  /** The loaders and actions that have not ended. */
  readonly running = new Set<Promise<Ending>>();
  /** The root's middleware stands around the request, and nothing else needs to. */
  hasMiddleware = false;
  /** A result has been given a status in place of one without a body. */
  hasStandIn = false;
  hasRenderFailed = false;
  /** What the entry has to write, after the sessions and the views. */
  ofEntry: Writer | undefined;

  protected override get writers(): Writer[] {
    return this.ofEntry ? [...super.writers, this.ofEntry] : super.writers;
  }

  /** Waits for the other loaders, as the framework does before it answers. */
  async waitForHandlers(): Promise<void> {
    while (this.running.size) await Promise.all(this.running);
  }

  /** Finishes the response that the framework sends. */
  async leave(response: Response): Promise<Response> {
    this.sent = await this.finish(response);
    return this.sent;
  }
}

/** The exchange that a load context has so far. */
export function exchangeOf(context: unknown): BuildExchange | undefined {
  const exchange = exchanges.get(context as object);
  return exchange instanceof BuildExchange ? exchange : undefined;
}

/** Finds or begins the exchange of a load context, and lets this `Request` find it too. */
export function enter(args: HandlerArgs): BuildExchange {
  const { request, params, context } = args;
  const exchange = exchangeOf(context) ?? new BuildExchange(args);
  // The framework makes a new `params` object for each request, which tells a shared context apart.
  // A context that is no object, such as `null`, is the same for all requests.
  const isObject = Object(context) === context;
  if (!isObject || exchange.args.params !== params) exchange.isShared = true;
  if (isObject) exchanges.set(context as object, exchange);
  exchanges.set(request, exchange);
  return exchange;
}
