import type { Warnings } from "../warnings.js";

/** The library's own `Cache-Control`. Only `no-store` is stricter. */
export const PRIVATE = "private, no-cache";

/** A copy of the headers with each Set-Cookie on a line of its own, whichever class they are of. */
export function copyHeaders(init?: ResponseInit["headers"]): Headers {
  // Remix's own Headers extends URLSearchParams, and Node's constructor must see it as pairs.
  return new Headers(init && Symbol.iterator in init ? [...init] : init);
}

/** The Set-Cookie lines. Remix's own `Headers` has no `getSetCookie`. */
export function linesOf(headers: Headers): string[] {
  if (!headers.has("Set-Cookie")) return [];
  return [...headers].flatMap(([name, line]) => (name === "set-cookie" ? [line] : []));
}

/** The names of the headers that address a CDN. It obeys them before `Cache-Control`. */
function cdnHeadersIn(headers: Headers): string[] {
  return [...headers.keys()].filter((name) => /^surrogate-control$|-cache-control$/.test(name));
}

function directivesOf(headers: Headers): string[] {
  // A quoted argument, as in `private="A, B"`, may hold commas.
  const directives = headers.get("Cache-Control")?.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  return directives.map((directive) => directive.trim()).filter(Boolean);
}

/** `private` with an argument keeps only the named headers from a shared cache. */
function isForSharedCaches(directive: string): boolean {
  return /^(public$|s-maxage\b|private\s*=)/i.test(directive);
}

export function isPrivate(headers: Headers): boolean {
  return directivesOf(headers).some((directive) => /^private$/i.test(directive));
}

export function isNoStore(headers: Headers): boolean {
  return directivesOf(headers).some((directive) => /^no-store$/i.test(directive));
}

export function isUnshared(headers: Headers): boolean {
  return isPrivate(headers) || isNoStore(headers);
}

/** Whether the app has set a header by which a shared cache may store the response. */
export function isShareable(headers: Headers): boolean {
  const directives = directivesOf(headers);
  if (cdnHeadersIn(headers).length || directives.some(isForSharedCaches)) return true;
  const hasRules = directives.length > 0 || headers.has("Expires");
  return hasRules && !isUnshared(headers);
}

/** Keeps a response out of shared caches. What the app allows the visitor's own cache stays. */
export function makePrivate(headers: Headers, warnings?: Warnings): void {
  if (!isShareable(headers)) return;
  const directives = directivesOf(headers);
  const forCdn = cdnHeadersIn(headers);
  const kept = directives.filter((one) => !isForSharedCaches(one));
  if (forCdn.length || kept.length < directives.length) {
    warnings?.inDevelopment(
      "made a response private that was marked for shared caches. The response sets a visitor's cookie or holds what that cookie remembers, so a CDN would show it to other visitors. Use `private` for this route. A page for a CDN needs a state with `key: false` on every field, and no session.",
    );
  }
  for (const name of forCdn) headers.delete(name);
  const own = (isPrivate(headers) ? kept : ["private", ...kept]).join(", ");
  headers.set("Cache-Control", directives.length ? own : PRIVATE);
}
