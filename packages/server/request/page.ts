import { hostOf, isHttps, patternOf } from "../../cookies/index.js";
import { isDocument, type RouteArgs } from "./request.js";

// These functions tell which page a request is for, and which page made it.

/** React Router 8 shows a loader the URL of its data request. */
const DATA_SUFFIX = /((?<=\/)_(root)?)?\.data$/;
/** What the earlier routers leave of the home route's data URL under a basename. */
const ROOT_SUFFIX = /(?<=\/)_root$/;

/** The page's path, with any basename. */
export function pagePath(request: Request): string {
  const path = new URL(request.url).pathname;
  const page = path.replace(DATA_SUFFIX, "");
  return page !== path || isDocument(request) ? page : path.replace(ROOT_SUFFIX, "");
}

export function showsDataUrl(request: Request): boolean {
  return pagePath(request) !== new URL(request.url).pathname;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** A path as the router matches it. A proxy may have decoded it, as from `a%40b` to `a@b`. */
export function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean).map(decode);
}

function startsWith(segments: string[], start: string[]): boolean {
  return start.every((segment, index) => segment === segments[index]);
}

export function isSamePath(a: string, b: string): boolean {
  const [first, second] = [segmentsOf(a), segmentsOf(b)];
  return first.length === second.length && startsWith(first, second);
}

/** The URL in the `Referer` or the `Origin` header, if it is of the request's own site. */
export function ownSender(request: Request, header: "referer" | "origin"): URL | undefined {
  const text = request.headers.get(header);
  if (!text || !/^https?:/.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  // `Sec-Fetch-Site` is right behind any proxy, but browsers send it only to https and localhost.
  const site = request.headers.get("sec-fetch-site");
  return (site ? site === "same-origin" : url.host === hostOf(request)) ? url : undefined;
}

/** The origin by the request's `Host`, if it has one. */
export function statedOrigin(request: Request): string | undefined {
  const origin = `${isHttps(request) ? "https" : "http"}://${hostOf(request)}`;
  return request.headers.has("host") && URL.canParse(origin) ? new URL(origin).origin : undefined;
}

/** Whether the page that made the request is the one that it is for. */
export function isFromItsPage(request: Request): boolean {
  const sender = ownSender(request, "referer");
  return !!sender && isSamePath(sender.pathname, pagePath(request));
}

/** Whether a request brings the visitor to its page, as a document or by a navigation from another page. */
export function isArrival(request: Request): boolean {
  return isDocument(request) || (!!ownSender(request, "referer") && !isFromItsPage(request));
}

// Where a handler's redirect leads. An app writes it without the basename that a request's path has.

/** Finds the basename, as the segments that the request's path has before the route's pattern. */
export function basenameOf({ request, params = {} }: RouteArgs, pattern: string): string[] {
  const segments = segmentsOf(pagePath(request));
  for (const part of segmentsOf(pattern).reverse()) {
    const name = part.slice(0, -1);
    const isPresent = name[0] === ":" ? !!params[name.slice(1)] : segments.at(-1) === name;
    const count = part.endsWith("?") ? Number(isPresent) : 1;
    segments.splice(
      segments.length - (part === "*" ? segmentsOf(params["*"] ?? "").length : count),
    );
  }
  return segments;
}

/**
 * Guesses, for a framework that gives no pattern, whether what `page` has before `target` can be a
 * basename.
 */
function mayLackBasename(
  { request, params = {} }: RouteArgs,
  target: string,
  page: string,
): boolean {
  const [own, wanted] = [segmentsOf(page), segmentsOf(target)];
  const before = own.slice(0, Math.max(own.length - wanted.length, 0));
  // A redirect to the home route is left out, since every path would end with it.
  if (!wanted.length || !startsWith(own.slice(before.length), wanted)) return false;
  const paths = [pagePath(request), ownSender(request, "referer")?.pathname ?? page];
  const values = new Set(Object.values(params).flatMap((value) => value?.split("/")));
  return (
    paths.every((path) => startsWith(segmentsOf(path), before)) &&
    !before.some((segment) => values.has(segment))
  );
}

/** Whether a `Location` leads to the page at this path. "maybe" is what the arguments leave open. */
export function leadsTo(args: RouteArgs, location: string, page: string): "yes" | "maybe" | "no" {
  const { request } = args;
  const own = pagePath(request);
  // The routers take a relative path from the route itself, as if it were a folder.
  const base = `https://page.invalid${own}/`;
  if (!URL.canParse(location, base)) return "no";
  const { host, pathname } = new URL(location, base);
  if (host !== "page.invalid") {
    const hosts = [hostOf(request), new URL(request.url).host, ownSender(request, "referer")?.host];
    return hosts.includes(host) && isSamePath(pathname, page) ? "yes" : "no";
  }
  if (!location.startsWith("/")) {
    if (isSamePath(pathname, page)) return "yes";
    // ".." is the parent route, which may be any number of segments up.
    const [, rest] = /^(?:\.\.(?:\/|$|(?=[?#])))+([^?#]*)/.exec(location) ?? [];
    if (rest === undefined) return "no";
    const [wanted, added] = [segmentsOf(page), segmentsOf(rest)];
    const parent = wanted.slice(0, Math.max(wanted.length - added.length, 0));
    const above = segmentsOf(pathname).slice(0, -added.length || undefined);
    const fits = startsWith(above, parent) && startsWith(wanted.slice(parent.length), added);
    return fits ? "maybe" : "no";
  }
  const pattern = patternOf(args);
  const basename = pattern === undefined ? [] : basenameOf(args, pattern);
  if (isSamePath(basename.map(encodeURIComponent).join("/") + pathname, page)) return "yes";
  return pattern === undefined && mayLackBasename(args, pathname, page) ? "maybe" : "no";
}
