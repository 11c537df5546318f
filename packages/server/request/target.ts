import { hostOf, patternOf } from "../../cookies/index.js";
import { isSamePath, ownSender, pagePath, segmentsOf, startsWith } from "./page.js";
import type { RouteArgs } from "./request.js";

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
