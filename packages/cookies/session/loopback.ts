import { isHttps } from "../cookie/header.js";

const LOOPBACK = /^http:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?(\/|$)/i;

/**
 * Whether the browser says that the page is on plain http on this machine, where WebKit refuses a
 * `Secure` cookie. The request's own URL is no proof, since a proxy often sends `Host: localhost`.
 */
export function isPlainLoopback(request: Request): boolean {
  const { headers } = request;
  const origin = headers.get("origin");
  const page = origin && origin !== "null" ? origin : headers.get("referer");
  if (!page || !LOOPBACK.test(page)) return false;
  // A page on localhost may also link to a real site.
  return !isHttps(request) && headers.get("sec-fetch-site") !== "cross-site";
}
