import type { CookieError } from "../error.js";
import { checkKnown } from "../options.js";
import { checkSecrets, SEAL_OPTIONS } from "../seal/sealed.js";
import { missing } from "../seal/sealer.js";
import { type ContentOptions, checkLength, createContents } from "./contents.js";
import {
  type CookieAttributes,
  deletionLine,
  lifetimeOf,
  MAX_LINE,
  override,
  SAFE_DEFAULTS,
  twinDeletions,
  writeAttributes,
} from "./header.js";
import { openFirst, readJar } from "./jar.js";

/** The options of `defineCookie`. Without `secrets` the cookie is plain. */
export interface CookieOptions<Value = unknown, Input = Value>
  extends ContentOptions<Value, Input>,
    CookieAttributes {}

/**
 * What `cookie.read` gives. If `stale` is true, the cookie has an old secret or Remix's format, so
 * write it again.
 */
export type CookieResult<Value> =
  { ok: true; value: Value; stale: boolean } | { ok: false; error: CookieError };

/**
 * What `defineCookie` returns. It is also a Remix `Cookie`, so `createCookieSessionStorage` takes
 * it.
 */
export interface CookieDefinition<Value = unknown, Input = Value> {
  /** The cookie's name. */
  readonly name: string;
  /** Whether the cookie has secrets, and so is signed or encrypted. */
  readonly isSigned: boolean;
  /**
   * When a cookie that is set now would expire, or `undefined` if it would end with the browser.
   */
  readonly expires: Date | undefined;
  /** Reads the value from a request. It gives `null` if the cookie is absent or cannot be read. */
  get(request: Request): Promise<Value | null>;
  /** Reads the value as `get` does, but also gives the reason why there is none. */
  read(request: Request): Promise<CookieResult<Value>>;
  /** Tells whether the cookie was sent, readable or not. */
  has(request: Request): boolean;
  /** Gives the cookie's text as it was sent, without checking it. */
  raw(request: Request): string | null;
  /**
   * Appends the Set-Cookie line that stores the value. It throws a `CookieError` if the line is
   * over 4,096 bytes.
   */
  set(headers: Headers, value: Input, attributes?: CookieAttributes): Promise<void>;
  /** Appends the Set-Cookie that deletes the cookie. */
  delete(headers: Headers, attributes?: CookieAttributes): void;
  /** Does what `get` does, from the text of a Cookie header. */
  parse(header: string | null | undefined): Promise<Value | null>;
  /** Gives the Set-Cookie line that `set` would append. */
  serialize(value: Input, attributes?: CookieAttributes): Promise<string>;
}

const ATTRIBUTES = "path domain maxAge expires httpOnly secure sameSite partitioned priority".split(
  " ",
);
const COOKIE_OPTIONS = [...SEAL_OPTIONS, ...ATTRIBUTES, "schema", "codec", "remixSecrets"];

/** Throws for an unknown option, and for secrets that are given and unset. Either could leave a cookie plain. */
export function checkCookieOptions(
  owner: string,
  options: Pick<CookieOptions, "secrets" | "remixSecrets"> = {},
  further: string[] = [],
): void {
  checkKnown(owner, options, [...COOKIE_OPTIONS, ...further]);
  if ("secrets" in options) checkSecrets(options.secrets);
  if ("remixSecrets" in options) checkSecrets(options.remixSecrets, "remixSecrets", 1);
}

/**
 * Defines a plain, signed or encrypted cookie. By default it is HttpOnly, Secure, SameSite=Lax and
 * Path=/.
 *
 * @example
 * const consent = defineCookie<boolean>("consent", { maxAge: 3600 });
 * const hasAgreed = (await consent.get(request)) === true;
 */
export function defineCookie<Value = unknown>(
  name: string,
  options?: CookieOptions<Value> & { schema?: undefined },
): CookieDefinition<Value>;
/** Defines a cookie whose value is typed and checked by a schema. */
export function defineCookie<Value = unknown, Input = Value>(
  name: string,
  options?: CookieOptions<Value, Input>,
): CookieDefinition<Value, Input>;
export function defineCookie<Value, Input>(
  name: string,
  options: CookieOptions<Value, Input> = {},
): CookieDefinition<Value, Input> {
  checkCookieOptions(`The cookie "${name}"`, options);
  const attributes = override(SAFE_DEFAULTS, options);
  const usualAttributes = writeAttributes(name, attributes);
  const contents = createContents(options);

  async function read(header: string | null | undefined): Promise<CookieResult<Value>> {
    const texts = readJar(header, name).get(name);
    const { opened, error } = await openFirst(texts, (text) => contents.open(name, text));
    if (!opened) return { ok: false, error: error ?? missing(name) };
    return { ok: true, value: opened.value, stale: opened.stale };
  }

  async function parse(header: string | null | undefined): Promise<Value | null> {
    const result = await read(header);
    return result.ok ? result.value : null;
  }

  /** The attributes for one call. */
  function withOwn(own: CookieAttributes = {}): CookieAttributes {
    checkKnown(`A call for the cookie "${name}"`, own, ATTRIBUTES);
    return override(attributes, own);
  }

  async function serialize(value: Input, own?: CookieAttributes): Promise<string> {
    const written = own ? writeAttributes(name, withOwn(own)) : usualAttributes;
    // The envelope knows the definition's maxAge, and is told of any other lifetime.
    const age = (own && lifetimeOf(own)) ?? (options.maxAge ? undefined : lifetimeOf(options));
    // Remix's destroySession serializes "" with a date in the past.
    if (age !== undefined && age <= 0) return deletionLine(name, withOwn(own));
    const text = await contents.seal(name, value, age === undefined ? age : { seconds: age });
    return checkLength(name, `${name}=${text}${written}`, MAX_LINE);
  }

  const raw = (request: Request) => readJar(request.headers.get("Cookie")).get(name)?.[0] ?? null;

  function append(headers: Headers, line: string, own: CookieAttributes = {}): void {
    for (const twin of twinDeletions(name, override(attributes, own)))
      headers.append("Set-Cookie", twin);
    headers.append("Set-Cookie", line);
  }

  return {
    name,
    isSigned: contents.isSigned,
    get expires() {
      const { maxAge, expires } = attributes;
      return maxAge === undefined ? expires : new Date(Date.now() + maxAge * 1000);
    },
    get: (request) => parse(request.headers.get("Cookie")),
    read: (request) => read(request.headers.get("Cookie")),
    has: (request) => raw(request) !== null,
    raw,
    set: async (headers, value, own) => append(headers, await serialize(value, own), own),
    delete: (headers, own) => append(headers, deletionLine(name, withOwn(own)), own),
    parse,
    serialize,
  };
}

/**
 * Makes a `defineCookie` that has your app's own defaults, such as its secrets and its domain.
 *
 * @example
 * const defineSigned = cookieDefaults({ secrets: [process.env.COOKIE_SECRET!] });
 * const plan = defineSigned<string>("plan");
 */
export function cookieDefaults(defaults: Omit<CookieOptions, "schema">): typeof defineCookie {
  checkCookieOptions("cookieDefaults()", defaults);
  return (name: string, options: CookieOptions = {}) => {
    checkCookieOptions(`The cookie "${name}"`, options);
    return defineCookie(name, override(defaults, options));
  };
}
