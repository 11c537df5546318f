import {
  byContext,
  Exchange,
  type HandlerArgs,
  markRequest,
  type Writer,
} from "../cookies/index.js";

/** The exchange of a request that a framework handles. */
export class BuildExchange extends Exchange {
  override readonly isInFramework = true;
  /** The number of loaders and actions that have not ended. */
  running = 0;
  /** The root's middleware stands around the request, and nothing else needs to. */
  hasMiddleware = false;
  /** A result has been given a status in place of one without a body. */
  hasStandIn = false;
  hasRenderFailed = false;
  /** What the entry has to write, after the sessions and the views. */
  ofEntry: Writer | undefined;
  /** The handlers that wait for the others to end. */
  readonly #waiting: (() => void)[] = [];

  protected override get writers(): Writer[] {
    return this.ofEntry ? [...super.writers, this.ofEntry] : super.writers;
  }

  /** Counts a handler as ended. */
  release(): void {
    if (--this.running === 0) for (const wake of this.#waiting.splice(0)) wake();
  }

  /** Waits for the loaders that are running, as the framework does before it answers. */
  waitForHandlers(): Promise<void> {
    return new Promise((wake) => this.#waiting.push(wake));
  }

  /** Finishes the response that the framework sends. It waits only if there is something to write. */
  leave(response: Response): Response | Promise<Response> {
    if (!this.ofEntry && this.ignores(response)) return this.#send(response);
    return this.finish(response).then((finished) => this.#send(finished));
  }

  #send(response: Response): Response {
    this.sentHeaders = response.headers;
    return response;
  }
}

/** The exchange that a load context has so far. */
export function exchangeOf(context: unknown): BuildExchange | undefined {
  const exchange = byContext.get(context as object);
  return exchange instanceof BuildExchange ? exchange : undefined;
}

/** Finds or begins the exchange of a load context, and lets this `Request` find it too. */
export function enter(args: HandlerArgs): BuildExchange {
  const { request, params, context } = args;
  const known = exchangeOf(context);
  const exchange = known ?? new BuildExchange(args);
  // The framework makes a new `params` object for each request, which tells a shared context apart.
  // A context that is no object, such as `null`, is the same for all requests.
  const isObject = Object(context) === context;
  if (!isObject || exchange.args.params !== params) exchange.isShared = true;
  if (isObject && !known) byContext.set(context as object, exchange);
  markRequest(request, exchange);
  return exchange;
}
