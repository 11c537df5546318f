import { endAs, endingOf, isError } from "../reply/result.js";
import { Exchange, type HandlerArgs, SHARED_CONTEXT } from "./exchange.js";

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
