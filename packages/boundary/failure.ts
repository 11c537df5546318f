import type { HandlerArgs } from "../cookies/index.js";
import type { EntryModule } from "./types.js";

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
