import { addVary, copyHeaders, setCacheControl } from "../../cookies/index.js";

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

/**
 * A route's `headers` export that passes on what its loader tells caches, which the framework would drop. It
 * keeps the headers of the parent routes. A personal page is private with it and without it.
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
    // A resource route's result has passed the boundary already, so this may be the library's own value.
    if (cacheControl) setCacheControl(headers, cacheControl);
  }
  addCdnHeaders(headers, loaderHeaders);
  return headers;
}
