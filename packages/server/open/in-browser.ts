import type { Definition, StateCookie } from "../cookie/state-cookie.js";
import type { LoadOptions } from "../options.js";
import { StateError } from "../problem.js";
import { isFromItsPage, isSamePath } from "../request/page.js";
import type { Incoming } from "../request/request.js";

// A request in the browser has neither a Cookie nor a Referer header. The document stands in for both.

/** Puts `document.cookie` in the Cookie header's place. Gives the reason if nothing can be remembered. */
export function readBrowserCookies(
  { name, cookie }: Definition,
  incoming: Incoming,
  { scope }: LoadOptions,
): string | undefined {
  const call = `loadInBrowser() of "${name}"`;
  if (cookie.isServerOnly) {
    throw new StateError(
      `${call} cannot use \`cookie.secrets\` or an __Http- name: a browser keeps no secret. Remove them, or use load() on a server.`,
    );
  }
  if (typeof document === "undefined") {
    throw new StateError(`${call} needs a document. Call it in a clientLoader, or use load().`);
  }
  incoming.header = "";
  // A scope's name needs WebCrypto, which a page on plain http lacks.
  if (scope != null && !globalThis.crypto?.subtle)
    return "A scope is remembered only on https and localhost.";
  try {
    incoming.header = document.cookie;
  } catch {
    // A sandboxed frame has no cookies, and the URL must work there all the same.
  }
}

function shownAddress(origin: string): { pathname: string; search: string } {
  return location.hash.startsWith("#/") ? new URL(origin + location.hash.slice(1)) : location;
}

export function shownSearch(): string {
  return shownAddress(location.origin).search;
}

/** Whether the address bar already has this request's address, as in a new document or after Back. */
export function isInAddressBar(request: Request): boolean {
  const { origin, pathname, search } = new URL(request.url);
  const shown = shownAddress(origin);
  return isSamePath(shown.pathname, pathname) && shown.search === search;
}

/** Whether a request is for the page in the address bar. */
function isForShownPage(request: Request): boolean {
  const { origin, pathname } = new URL(request.url);
  return isSamePath(shownAddress(origin).pathname, pathname);
}

/** Whether a request is for the page that has made it, on a server or in the browser. */
export function isForOwnPage({ entry, request }: Incoming): boolean {
  return entry === "loadInBrowser" ? isForShownPage(request!) : isFromItsPage(request!);
}

/** The request with which this document has first loaded each state. The loaders of a navigation share one. */
const firstRequests = new WeakMap<StateCookie, Request>();

/** Whether the visitor was on the request's page before it, and is not just arriving there. */
export function isFromShownPage({ cookie }: Definition, request: Request): boolean {
  if (!firstRequests.has(cookie)) firstRequests.set(cookie, request);
  const isArriving = firstRequests.get(cookie) === request && isInAddressBar(request);
  return isForShownPage(request) && !isArriving;
}
