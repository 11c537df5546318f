import { serialize } from "cookie";
import { CookieError } from "../error.js";

/** The longest `maxAge` that browsers keep: 400 days, in seconds. */
export const PERMANENT: number = 400 * 24 * 60 * 60;

/** The longest Set-Cookie line that every browser stores. */
export const MAX_LINE = 4096;

/** The attributes of a Set-Cookie line. */
export interface CookieAttributes {
  /** The path under which the browser sends the cookie. The default is `/`. */
  path?: string | undefined;
  /** A domain whose subdomains share the cookie. By default only the page's own host gets it. */
  domain?: string | undefined;
  /**
   * The cookie's lifetime in seconds. Without this and `expires`, the cookie ends when the browser
   * closes.
   */
  maxAge?: number | undefined;
  /** The time at which the cookie ends, in place of `maxAge`. */
  expires?: Date | undefined;
  /** Hides the cookie from scripts. The default is `true`. */
  httpOnly?: boolean | undefined;
  /** Limits the cookie to https. The default is `true`. */
  secure?: boolean | undefined;
  /**
   * Whether requests from other sites carry the cookie. The default is `"lax"`, or `"none"` if it is
   * partitioned. `true` means `"strict"`, and `false` leaves the attribute out.
   */
  sameSite?: "lax" | "strict" | "none" | boolean | undefined;
  /** Set it for a page in another site's frame. It implies `sameSite: "none"`. The default is `false`. */
  partitioned?: boolean | undefined;
  /** Tells Chromium which cookies to drop last when it has too many. By default it is left out. */
  priority?: "low" | "medium" | "high" | undefined;
}

/** Whether browsers drop the cookie unless it is `Secure`. */
export function needsSecure(name: string, attributes: CookieAttributes): boolean {
  return (
    /^__(host|secure|http)-/i.test(name) ||
    `${attributes.sameSite}`.toLowerCase() === "none" ||
    !!attributes.partitioned
  );
}

function findFault(name: string, attributes: CookieAttributes): string | undefined {
  if (typeof name !== "string" || !/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
    return "needs another name: use letters, digits and - _ . only";
  }
  if (needsSecure(name, attributes) && !attributes.secure) {
    return "needs secure: true, as does any that is __Host-, __Secure-, __Http-, partitioned or SameSite=None";
  }
  if (/^__host-/i.test(name) && (attributes.domain || attributes.path !== "/")) {
    return 'needs path: "/" and no domain, because of its __Host- prefix';
  }
  if (/^__(host-)?http-/i.test(name) && !attributes.httpOnly) {
    return "needs httpOnly: true, because of its Http- prefix";
  }
  if (attributes.path !== undefined && !attributes.path.startsWith("/")) {
    return 'needs a path that starts with "/"';
  }
}

/** The part of a Set-Cookie line after the value. Throws for what a browser would drop. */
export function writeAttributes(name: string, attributes: CookieAttributes): string {
  const fault = findFault(name, attributes);
  if (fault) throw new CookieError("invalid", `Cookie ${JSON.stringify(name)} ${fault}.`);
  // A partitioned cookie is for a frame on another site, which gets only cookies with
  // SameSite=None.
  const { sameSite = attributes.partitioned ? "none" : "lax" } = attributes;
  try {
    return serialize(name, "", { ...attributes, sameSite }).slice(`${name}=`.length);
  } catch (error) {
    // Only the option's name is taken from that message, which also quotes the value.
    const [, option = "attribute"] = /^option (\w+)/.exec((error as Error).message) ?? [];
    throw new CookieError("invalid", `Cookie "${name}" has an invalid ${option}.`);
  }
}

export const SAFE_DEFAULTS: CookieAttributes = {
  path: "/",
  httpOnly: true,
  secure: true,
};

/**
 * Lays `own` over `base`. An `undefined` changes nothing, and `maxAge` or `expires` in `own`
 * replaces both.
 */
export function override<Options extends CookieAttributes>(
  base: CookieAttributes,
  own: Options,
): Options {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  const lifetime = lifetimeOf(own) === undefined ? {} : { maxAge: undefined, expires: undefined };
  return { ...base, ...lifetime, ...Object.fromEntries(given) } as Options;
}

export function lifetimeOf({ maxAge, expires }: CookieAttributes): number | undefined {
  return maxAge ?? (expires && Math.ceil((+expires - Date.now()) / 1000));
}

/** Old browsers know only `Expires`. A state's lines do without it, to leave room for other headers. */
const EXPIRED: CookieAttributes = { maxAge: 0, expires: new Date(0) };

export function deletionLine(name: string, attributes: CookieAttributes, end = EXPIRED): string {
  return `${name}=${writeAttributes(name, { ...attributes, ...end })}`;
}

/**
 * If the cookie has a domain, the line that deletes its twin without one. It goes before the cookie's
 * own line, because some browsers take the two for one cookie.
 */
export function twinDeletions(name: string, attributes: CookieAttributes, end = EXPIRED): string[] {
  return attributes.domain ? [deletionLine(name, { ...attributes, domain: undefined }, end)] : [];
}

/** The name of the cookie that a Set-Cookie line sets. */
export function nameIn(line: string): string {
  return line.slice(0, line.indexOf("="));
}

/** Whether the request is for loaders, and not for an action. */
export function isGet({ method }: Request): boolean {
  return method === "GET" || method === "HEAD";
}

export function isHttps({ url, headers }: Request): boolean {
  // Each proxy appends to these headers, so the first entry is the visitor's.
  return (
    url.startsWith("https:") ||
    /^\s*https\b/i.test(headers.get("x-forwarded-proto") ?? "") ||
    /^([^,]*;)?\s*proto="?https\b/i.test(headers.get("forwarded") ?? "")
  );
}

/** The host that the browser asked for, as far as a proxy says. */
export function hostOf({ url, headers }: Request): string {
  const forwarded = headers.get("x-forwarded-host")?.split(",")[0]?.trim();
  return forwarded || headers.get("host") || new URL(url).host;
}

function mayBeCrossSite(request: Request): boolean {
  const { headers } = request;
  // Browsers send `Sec-Fetch-Site` only to https and localhost.
  const site = headers.get("sec-fetch-site");
  if (site) return site === "cross-site";
  const sender = headers.get("origin") ?? headers.get("referer");
  if (!sender) return false;
  // A site is the same on every port.
  return !(
    URL.canParse(sender) && new URL(sender).hostname === hostOf(request).replace(/:\d+$/, "")
  );
}

/** Whether `SameSite` may have kept the browser from sending a cookie with these attributes. */
export function couldLackCookies(request: Request, attributes: CookieAttributes): boolean {
  const { sameSite = attributes.partitioned ? "none" : "lax" } = attributes;
  const mode = sameSite === true ? "strict" : `${sameSite}`.toLowerCase();
  if (mode === "none" || !mayBeCrossSite(request)) return false;
  const { method, headers } = request;
  // The loaders after a form's POST get a GET with the headers of that POST.
  const isPlainGet = method === "GET" && !headers.has("content-type");
  const isLink = isPlainGet && (headers.get("sec-fetch-dest") ?? "document") === "document";
  return mode === "strict" || !isLink;
}

const PURPOSE_HEADERS = ["sec-purpose", "purpose", "x-purpose", "x-moz"];

export function isPrefetch({ headers }: Request): boolean {
  return PURPOSE_HEADERS.some((name) =>
    /prefetch|prerender|preview/i.test(headers.get(name) ?? ""),
  );
}
