import { copyHeaders, isPrivate, linesOf, makePrivate, nameIn } from "../../cookies/index.js";
import { isViewCookie } from "../cookie/state-cookie.js";
import type { Visit } from "../open/visit.js";
import { fitsInbox, isUnstoredPrefetch } from "./snapshot.js";

function addVary(headers: Headers, added: string): void {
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
export function usesMemory({ opened, merged, guess }: Visit): boolean {
  return !!guess || opened.sources.includes("cookie") || merged.sources.includes("cookie");
}

/** Whether a bare address has two answers, depending on the page that its request comes from. */
function dependsOnSender({ definition, merged }: Visit): boolean {
  return definition.redirects && merged.bare && definition.remembered.length > 0;
}

/** Whether a click must not reuse a prefetch, because neither its response nor an inbox can store it. */
function mustNotBeReused(visit: Visit): boolean {
  return isUnstoredPrefetch(visit) && !fitsInbox(visit);
}

const PRIVATE = "private, no-cache";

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
  const isOurs =
    !headers.has("cache-control") || visits.some(dependsOnSender) || visits.some(mustNotBeReused);
  const isVisitors = setsCookie || visits.some(usesMemory) || setsViewCookie(headers);
  if (isOurs || isVisitors || isPrivate(headers))
    makePrivate(headers, visits[0]!.definition.warnings);
  if (isOurs) headers.set("cache-control", PRIVATE);
  const vary = varyOf(visits);
  if (vary) addVary(headers, vary);
}

/** What Remix and React Router pass to a route's `headers` export. */
export interface RouteHeaders {
  /** The headers of this route's loader. */
  loaderHeaders: Headers;
  /** The headers that the parent routes have given the response. */
  parentHeaders: Headers;
  /** The headers of this route's action, if it ran. */
  actionHeaders?: Headers;
  /** The headers of a thrown response that this route's error boundary shows. */
  errorHeaders?: Headers | undefined;
}

/** Whether one part of a page is for one visitor, which makes the whole page so. */
function isPersonal(part: Headers): boolean {
  return setsViewCookie(part) || (isPrivate(part) && /\bcookie\b/i.test(part.get("Vary") ?? ""));
}

/**
 * A route's `headers` export. Without it the framework drops a view's `Vary` and `Cache-Control`, and a
 * shared cache may store one visitor's page. It keeps the headers of the parent routes.
 *
 * @example
 * export const headers = stateHeaders;
 */
export function stateHeaders(route: RouteHeaders): Headers {
  const { parentHeaders, loaderHeaders, actionHeaders, errorHeaders } = route;
  const headers = copyHeaders(parentHeaders);
  // The framework adds every route's cookies itself, and would send these twice.
  headers.delete("Set-Cookie");
  const own = [loaderHeaders, actionHeaders, errorHeaders].filter((part) => !!part);
  for (const part of own) {
    const vary = part.get("Vary");
    const cacheControl = part.get("Cache-Control");
    if (vary) addVary(headers, vary);
    if (cacheControl) headers.set("Cache-Control", cacheControl);
  }
  if (isPrivate(headers) || [parentHeaders, ...own].some(isPersonal)) makePrivate(headers);
  return headers;
}
