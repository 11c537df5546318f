import { CookieError } from "../error.js";

/** The longest `maxAge` that browsers keep: 400 days, in seconds. */
export const PERMANENT: number = 400 * 24 * 60 * 60;

/** The longest Set-Cookie line that every browser stores. */
export const MAX_LINE = 4096;

/** The attributes of a Set-Cookie line. */
export interface CookieAttributes {
  /** `/` by default. */
  path?: string;
  domain?: string;
  /** In seconds. Without it and `expires`, the cookie ends when the browser closes. */
  maxAge?: number;
  expires?: Date;
  /** `true` by default. */
  httpOnly?: boolean;
  /** `true` by default. */
  secure?: boolean;
  /** `lax` by default, or `none` if partitioned. `true` is `strict`, and `false` leaves the attribute out. */
  sameSite?: "lax" | "strict" | "none" | boolean;
  partitioned?: boolean;
  priority?: "low" | "medium" | "high";
}

const DOMAIN = /^\.?[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)*$/i;
/** Printable ASCII without ";" and "<". */
const PATH = /^[ -:=-~]*$/;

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

/** The one of `choices` that a value names in any letter case. */
function choose(value: unknown, choices: string[]): string | undefined {
  return choices.find((choice) => choice.toLowerCase() === `${value}`.toLowerCase());
}

/** The part of a Set-Cookie line after the value. Throws for what a browser would drop. */
export function writeAttributes(name: string, attributes: CookieAttributes): string {
  const fault = findFault(name, attributes);
  if (fault) throw new CookieError("invalid", `Cookie ${JSON.stringify(name)} ${fault}.`);
  const invalid = (option: string): never => {
    throw new CookieError("invalid", `Cookie "${name}" has an invalid ${option}.`);
  };
  const { maxAge, domain, path, expires, httpOnly, secure, partitioned, priority } = attributes;
  // A frame on another site is sent no other cookie.
  const { sameSite = partitioned ? "none" : "lax" } = attributes;

  let text = "";
  if (maxAge !== undefined)
    text += `; Max-Age=${Number.isInteger(maxAge) ? maxAge : invalid("maxAge")}`;
  if (domain) text += `; Domain=${DOMAIN.test(domain) ? domain : invalid("domain")}`;
  if (path) text += `; Path=${PATH.test(path) ? path : invalid("path")}`;
  if (expires)
    text += `; Expires=${expires.toJSON?.() ? expires.toUTCString() : invalid("expires")}`;
  if (httpOnly) text += "; HttpOnly";
  if (secure) text += "; Secure";
  if (partitioned) text += "; Partitioned";
  if (priority)
    text += `; Priority=${choose(priority, ["Low", "Medium", "High"]) ?? invalid("priority")}`;
  if (sameSite) {
    const mode = sameSite === true ? "Strict" : choose(sameSite, ["Lax", "Strict", "None"]);
    text += `; SameSite=${mode ?? invalid("sameSite")}`;
  }
  return text;
}

export const SAFE_DEFAULTS: CookieAttributes = {
  path: "/",
  httpOnly: true,
  secure: true,
};

/** `undefined` overrides nothing, and either way to give a lifetime overrides both. */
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

export function isHttps({ url, headers }: Request): boolean {
  // Each proxy appends to these headers, so the first entry is the visitor's.
  return (
    url.startsWith("https:") ||
    /^\s*https\b/i.test(headers.get("x-forwarded-proto") ?? "") ||
    /^([^,]*;)?\s*proto="?https\b/i.test(headers.get("forwarded") ?? "")
  );
}

const PURPOSE_HEADERS = ["sec-purpose", "purpose", "x-purpose", "x-moz"];

export function isPrefetch({ headers }: Request): boolean {
  return PURPOSE_HEADERS.some((name) =>
    /prefetch|prerender|preview/i.test(headers.get(name) ?? ""),
  );
}
