import { copyHeaders } from "../../cookies/index.js";

export const PRIVATE = "private, no-cache";

export function addVary(headers: Headers, added: string): void {
  if (!headers.has("vary")) {
    headers.set("vary", added);
    return;
  }
  const names = new Map<string, string>();
  for (const part of `${headers.get("Vary")},${added}`.split(",")) {
    const name = part.trim();
    if (name && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  headers.set("Vary", names.has("*") ? "*" : [...names.values()].join(", "));
}

/** What Remix and React Router pass to a route's `headers` export. */
export interface RouteHeaders {
  loaderHeaders: Headers;
  parentHeaders: Headers;
  actionHeaders?: Headers;
  errorHeaders?: Headers | undefined;
}

/**
 * A route's `headers` export: `export const headers = stateHeaders`. It passes the view's `Vary`
 * and `Cache-Control` on to the response, and keeps the parent route's headers.
 */
export function stateHeaders(route: RouteHeaders): Headers {
  const headers = copyHeaders(route.parentHeaders);
  // The framework adds every route's cookies itself, and would send these twice.
  headers.delete("Set-Cookie");
  for (const own of [route.loaderHeaders, route.actionHeaders, route.errorHeaders]) {
    const vary = own?.get("Vary");
    const cacheControl = own?.get("Cache-Control");
    if (vary) addVary(headers, vary);
    if (cacheControl) headers.set("Cache-Control", cacheControl);
  }
  return headers;
}
