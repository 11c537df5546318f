import { isHttps } from "../../cookies/index.js";

// Which page a request is for, and which page made it.

/** React Router 8 shows a loader the URL of its data request. */
const DATA_SUFFIX = /(?<=\/)_root(\.data)?$|((?<=\/)_)?\.data$/;

/** The page's path, with any basename. */
export function pagePath(request: Request): string {
  return new URL(request.url).pathname.replace(DATA_SUFFIX, "");
}

export function showsDataUrl(request: Request): boolean {
  return DATA_SUFFIX.test(new URL(request.url).pathname);
}

export function isSamePath(a: string, b: string): boolean {
  return a.replace(/\/$/, "") === b.replace(/\/$/, "");
}

/** The host that the browser asked for, as far as a proxy says. */
function hostOf({ url, headers }: Request): string {
  const forwarded = headers.get("x-forwarded-host")?.split(",")[0]?.trim();
  return forwarded || headers.get("host") || new URL(url).host;
}

/** The URL in the `Referer` or the `Origin` header, if it is of the request's own site. */
export function ownSender(request: Request, header: "referer" | "origin"): URL | undefined {
  const text = request.headers.get(header);
  if (!text || !/^https?:/.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  // A browser's own word holds behind any proxy. It says so only to https and localhost.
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
