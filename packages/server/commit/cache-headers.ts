import {
  isNoStore,
  isPrivate,
  isUnshared,
  linesOf,
  makePrivate,
  nameIn,
  PRIVATE,
} from "../../cookies/index.js";
import { isViewCookie } from "../cookie/state-cookie.js";
import type { Visit } from "../open/visit.js";
import { claimsToBeBuilding } from "../request/request.js";
import { fitsInbox, isUnstoredPrefetch } from "./snapshot.js";

export function addVary(headers: Headers, added: string): void {
  const names = new Map<string, string>();
  for (const part of `${headers.get("Vary") ?? ""},${added}`.split(",")) {
    const name = part.trim();
    if (name && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  headers.set("Vary", names.has("*") ? "*" : [...names.values()].join(", "));
}

function setsViewCookie(headers: Headers): boolean {
  return linesOf(headers).some((line) => isViewCookie(nameIn(line)));
}

/** Whether the memory has had a part in a view. */
export function usesMemory({ opened, merged, guess, isAside }: Visit): boolean {
  return (
    !!guess || isAside || opened.sources.includes("cookie") || merged.sources.includes("cookie")
  );
}

/** Whether a bare address has two answers, depending on the page that its request comes from. */
function dependsOnSender({ definition, merged }: Visit): boolean {
  return definition.redirects && merged.bare && definition.remembered.length > 0;
}

/** Whether a click must not reuse a prefetch, because neither its response nor an inbox can store it. */
function mustNotBeReused(visit: Visit): boolean {
  return isUnstoredPrefetch(visit) && !fitsInbox(visit);
}

/** Whether no cache may answer another request with this view, whatever the app has allowed. */
function mustAskAgain(visit: Visit): boolean {
  return (
    dependsOnSender(visit) ||
    visit.isAside ||
    mustNotBeReused(visit) ||
    claimsToBeBuilding(visit.incoming.request)
  );
}

/** The request headers that these views depend on. A state that remembers nothing depends on none. */
function varyOf(visits: Visit[]): string | undefined {
  if (visits.some(dependsOnSender)) return "Cookie, Referer";
  return visits.some(({ definition }) => definition.remembered.length) ? "Cookie" : undefined;
}

/** Marks a response that has no headers from the app as depending on the visitor's cookies. */
export function setCacheHeaders(headers: Headers, visits: Visit[]): void {
  const vary = varyOf(visits);
  headers.set("cache-control", PRIVATE);
  if (vary) headers.set("vary", vary);
}

/** The same for a response with the app's headers. Its own `Cache-Control` stays if it can. */
export function correctCacheHeaders(headers: Headers, visits: Visit[], setsCookie: boolean): void {
  const isOurs = !headers.has("cache-control") || visits.some(mustAskAgain);
  const isVisitors = setsCookie || visits.some(usesMemory) || setsViewCookie(headers);
  if (isOurs || isVisitors || isPrivate(headers))
    makePrivate(headers, visits[0]!.definition.warnings);
  if (isOurs && !isNoStore(headers)) headers.set("cache-control", PRIVATE);
  // `stateHeaders` tells a view's headers from a route's own by `Vary`, which costs an unshared response nothing.
  const needsMark = isUnshared(headers) && !isUnsharedView(headers);
  const vary = varyOf(visits) ?? (needsMark && "Cookie");
  if (vary) addVary(headers, vary);
}

/** Whether these are the headers of a view that is `private` or `no-store`. */
export function isUnsharedView(headers: Headers): boolean {
  if (headers.get("Cache-Control") === PRIVATE) return true;
  return isUnshared(headers) && /\bcookie\b|\*/i.test(headers.get("Vary") ?? "");
}
