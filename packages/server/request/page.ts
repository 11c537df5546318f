import { hostOf, isHttps } from "../../cookies/index.js";
import { isDocument } from "./request.js";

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

export function startsWith(segments: string[], start: string[]): boolean {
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
