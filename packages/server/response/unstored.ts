import { isHttps, isPrefetch } from "../../cookies/index.js";
import { INBOX_HOLD, type InboxLine, writeInbox } from "../../query/index.js";
import { isDocument } from "../request/request.js";
import type { Visit } from "../request/visit.js";
import { toLinkPart } from "./links.js";

// Answers that may never reach the screen set no cookie. If one does, the hook writes an inbox.

export function inboxLine({ model: { memory }, incoming: { request }, names }: Visit): InboxLine {
  const attributes = request && isHttps(request) ? memory.overHttps : memory.overHttp;
  return [`${names.inbox}=`, attributes.inbox];
}

function fitsInbox(visit: Visit): boolean {
  return !!writeInbox(inboxLine(visit), toLinkPart(visit.model, visit.merged.values));
}

export function isUnstoredPrefetch({ remember, change, incoming: { request } }: Visit): boolean {
  return remember && !!change && !!request && isPrefetch(request);
}

/** A prefetch that neither this response nor an inbox can store, so a click must not reuse it. */
export function mustNotBeReused(visit: Visit): boolean {
  return isUnstoredPrefetch(visit) && !fitsInbox(visit);
}

/** The hook has said that this request may be a fetcher's, which must not overtake the page's. */
export function isHeld(visit: Visit): boolean {
  const { inbox, merged, incoming } = visit;
  if (merged.bare || !inbox?.endsWith(INBOX_HOLD)) return false;
  return incoming.request?.method === "GET" && !isDocument(incoming.request) && fitsInbox(visit);
}
