import { copyHeaders, type HandlerArgs, initOf, isResponse, toData } from "../cookies/index.js";
import type { BuildExchange } from "./exchange.js";
import type { EntryModule } from "./types.js";

// The responses that a framework would make by itself, and that would so pass none of the boundary's hooks.

/**
 * Does what the frameworks do for an error that no page shows: it reports the error, and gives a plain 500.
 * Their own response passes no hook, and so could carry no cookie.
 */
export function answerError(
  entry: EntryModule | undefined,
  error: unknown,
  { request, params, context }: HandlerArgs,
): Response {
  if (entry?.handleError) entry.handleError(error, { request, params, context });
  else if (!request.signal.aborted) console.error(error);
  return new Response("Unexpected Server Error", {
    status: 500,
    headers: { "Content-Type": "text/plain" },
  });
}

// The frameworks answer a status without a body by themselves, with the headers of the routes' `headers`
// exports, which may say `public`. So such a result travels under another status, which takes it through
// the entry. There it gets its own status back.

const STAND_INS = new Map([
  [204, 294],
  [205, 295],
  [304, 394],
]);

export function hasNoBody(status: number): boolean {
  return STAND_INS.has(status);
}

/** A copy of a result without a body, under its stand-in. */
export function withStandIn(exchange: BuildExchange, result: unknown): unknown {
  exchange.hasStandIn = true;
  const { status, statusText, headers } = initOf(result)!;
  const init = { status: STAND_INS.get(status!), statusText, headers };
  return isResponse(result)
    ? new Response(null, init)
    : toData((result as { data: unknown }).data, init);
}

/** The response that the framework would have made, if this status is a stand-in. */
export function withoutStandIn(
  exchange: BuildExchange,
  status: number,
  headers: Headers,
): Response | undefined {
  const found = exchange.hasStandIn && [...STAND_INS].find(([, standIn]) => standIn === status);
  if (!found) return undefined;
  const own = copyHeaders(headers);
  // Single fetch has named the type of the body that it made for the stand-in.
  if (/^text\/x-(script|turbo)/.test(own.get("Content-Type") ?? "")) own.delete("Content-Type");
  return new Response(null, { status: found[0], headers: own });
}
