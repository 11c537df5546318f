import { isHttps, isPrefetch } from "../../cookies/index.js";
import type { Visit } from "../request/visit.js";

// An app may send the restored address back to the bare one. So each restoring redirect counts itself
// in a short-lived cookie, and an answer that is no redirect deletes the count.

/** With this many, a bare address is the default view. That is the seventh request of a loop. */
export const MAX_TRIES = 3;

/** The lines that set the count. 0 deletes it. */
export function countTries({ model, names, incoming, remember }: Visit, tries: number): string[] {
  const { request } = incoming;
  // Nobody follows a prefetch's redirect.
  if (!remember || !request || isPrefetch(request)) return [];
  const attributes = isHttps(request) ? model.memory.overHttps : model.memory.overHttp;
  return [`${names.tries}=${tries ? tries + attributes.tries : attributes.delete}`];
}

export function endTries(visit: Visit): string[] {
  return visit.tries ? countTries(visit, 0) : [];
}
