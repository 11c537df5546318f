import { copyHeaders, isNoStore, isPrivate, makePrivate, PRIVATE } from "../../cookies/index.js";
import { addVary, isUnsharedView } from "./cache-headers.js";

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

const FOR_A_CDN = /-cache-control$|^surrogate-|cache-tag$/;

/** Passes on what a loader tells a CDN. A page keeps the tags of its parents, so that theirs purge it too. */
function addCdnHeaders(headers: Headers, loaderHeaders: Headers): void {
  for (const [name, value] of loaderHeaders) {
    if (!FOR_A_CDN.test(name)) continue;
    const separator = name.endsWith("cache-tag") ? "," : name === "surrogate-key" && " ";
    const inherited = headers.get(name);
    headers.set(name, separator && inherited ? inherited + separator + value : value);
  }
}

/** Whether one part of a page is for one visitor, which makes the whole page so. */
function isPersonal(part: Headers): boolean {
  return part.has("Set-Cookie") || isUnsharedView(part);
}

/**
 * A route's `headers` export. Without it the framework drops a view's `Vary` and `Cache-Control`, and a
 * shared cache may store one visitor's page. It keeps the headers of the parent routes, and makes the
 * page private if any part of it is personal.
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
    const wouldWeaken = cacheControl === PRIVATE && isNoStore(headers);
    if (cacheControl && !wouldWeaken) headers.set("Cache-Control", cacheControl);
  }
  if (isPrivate(headers) || own.some(isNoStore) || [parentHeaders, ...own].some(isPersonal)) {
    makePrivate(headers);
    if (!headers.has("Cache-Control")) headers.set("Cache-Control", PRIVATE);
  } else if (!isNoStore(headers)) addCdnHeaders(headers, loaderHeaders);
  return headers;
}
