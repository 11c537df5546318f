import { nameIn } from "../cookie/header.js";
import type { Warnings } from "../warnings.js";

/** The library's own `Cache-Control`. Only `no-store` is stricter. */
const PRIVATE = "private, no-cache";

/** A copy of the headers with each Set-Cookie on a line of its own, whichever class they are of. */
export function copyHeaders(init?: ResponseInit["headers"]): Headers {
  // Remix's own Headers extends URLSearchParams, and Node's constructor must see it as pairs.
  return new Headers(init && Symbol.iterator in init ? [...init] : init);
}

/** Headers to read from. This goes by shape, because an app may have two classes of that name. */
export function asHeaders(init: ResponseInit["headers"]): Headers {
  const headers = init as Headers | undefined;
  return typeof headers?.append === "function" ? headers : copyHeaders(init);
}

/** The Set-Cookie lines. Remix's own `Headers` has no `getSetCookie`. */
export function linesOf(headers: Headers): string[] {
  if (!headers.has("set-cookie")) return [];
  return [...headers].flatMap(([name, line]) => (name === "set-cookie" ? [line] : []));
}

/** Whether a browser saves a response with these headers as a file, and goes on showing its page. */
export function isDownload(init: ResponseInit["headers"]): boolean {
  return !!init && /^\s*attachment\s*(;|$)/i.test(asHeaders(init).get("content-disposition") ?? "");
}

/** Adds these Set-Cookie lines, in place of any that the headers have for the same cookies. */
export function replaceLines(headers: Headers, lines: string[]): void {
  const names = new Set(lines.map(nameIn));
  setLines(
    headers,
    linesOf(headers)
      .filter((line) => !names.has(nameIn(line)))
      .concat(lines),
  );
}

export function setLines(headers: Headers, lines: string[]): void {
  headers.delete("set-cookie");
  for (const line of lines) headers.append("set-cookie", line);
}

/** The headers that a CDN or a proxy obeys before `Cache-Control`. */
const FOR_SHARED_CACHES = /^(surrogate-control|edge-control|x-accel-expires)$|-cache-control$/;

function directivesOf(headers: Headers): string[] {
  // A quoted argument, as in `private="A, B"`, may hold commas.
  const directives = headers.get("Cache-Control")?.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  return directives.map((directive) => directive.trim()).filter(Boolean);
}

/** `private` with an argument keeps only the named headers from a shared cache. */
function isForSharedCaches(directive: string): boolean {
  return /^(public$|s-maxage\b|private\s*=)/i.test(directive);
}

function hasDirective(directives: string[], name: string): boolean {
  return directives.some((directive) => directive.toLowerCase() === name);
}

/** Whether `Cache-Control` keeps a response out of shared caches. */
export function isUnshared(headers: Headers): boolean {
  const directives = directivesOf(headers);
  return hasDirective(directives, "private") || hasDirective(directives, "no-store");
}

/** Sets `Cache-Control`, unless the value is the library's own and would take the place of `no-store`. */
export function setCacheControl(headers: Headers, value: string): void {
  const isWeaker = value === PRIVATE && hasDirective(directivesOf(headers), "no-store");
  if (!isWeaker) headers.set("Cache-Control", value);
}

export function addVary(headers: Headers, added: string): void {
  const names = new Map<string, string>();
  for (const part of `${headers.get("Vary") ?? ""},${added}`.split(",")) {
    const name = part.trim();
    if (name && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  headers.set("Vary", names.has("*") ? "*" : [...names.values()].join(", "));
}

/** What a personal response asks of caches, beyond being private. */
export interface Privacy {
  /** The warnings of the state or the session that has made the response personal. */
  warnings?: Warnings;
  /** The answer also depends on the page that its request comes from. */
  dependsOnSender?: boolean;
  /** Not even the visitor's own cache may reuse the answer, whatever the app has allowed. */
  mustAskAgain?: boolean;
}

function varyOf({ dependsOnSender }: Privacy): string {
  return dependsOnSender ? "Cookie, Referer" : "Cookie";
}

/** Makes headers private that say nothing to caches so far, as most do. */
export function addPrivate(headers: Headers, privacy: Privacy): void {
  headers.append("cache-control", PRIVATE);
  headers.append("vary", varyOf(privacy));
}

/** Keeps a response out of shared caches. What the app allows the visitor's own cache stays. */
export function makePrivate(headers: Headers, privacy: Privacy): void {
  const names = [...headers.keys()];
  if (names.some(isForCaches)) restrict(headers, names, privacy);
  else addPrivate(headers, privacy);
}

function isForCaches(name: string): boolean {
  return name === "cache-control" || name === "vary" || FOR_SHARED_CACHES.test(name);
}

function restrict(headers: Headers, names: string[], privacy: Privacy): void {
  const forCdn = names.filter((name) => FOR_SHARED_CACHES.test(name));
  const directives = directivesOf(headers);
  const kept = directives.filter((one) => !isForSharedCaches(one));
  const wasShared = forCdn.length > 0 || kept.length < directives.length;
  if (wasShared) {
    privacy.warnings?.inDevelopment(
      "made a response private that was marked for shared caches. The response depends on a visitor's cookie, so a CDN would show it to other visitors. Use `private` for this route. A page for a CDN needs a state with `key: false` on every field, and no session.",
    );
  }
  for (const name of forCdn) headers.delete(name);

  const isNoStore = hasDirective(kept, "no-store");
  if (!directives.length || (privacy.mustAskAgain && !isNoStore)) {
    headers.set("Cache-Control", PRIVATE);
  } else if (wasShared || !isNoStore) {
    const own = hasDirective(kept, "private") ? kept : ["private", ...kept];
    headers.set("Cache-Control", own.join(", "));
  }
  addVary(headers, varyOf(privacy));
}
