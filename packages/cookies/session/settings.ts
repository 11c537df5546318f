import {
  type Content,
  type ContentOptions,
  type Contents,
  createContents,
  validate,
} from "../cookie/contents.js";
import { checkCookieOptions } from "../cookie/define-cookie.js";
import {
  type CookieAttributes,
  isHttps,
  MAX_LINE,
  needsSecure,
  override,
  SAFE_DEFAULTS,
  writeAttributes,
} from "../cookie/header.js";
import { registerPersonal, registerSession } from "../cookie/personal.js";
import { CookieError } from "../error.js";
import { platform } from "../platform/runtime.js";
import { encodeValue, jsonCodec } from "../seal/codec.js";
import { STAMP_OVERHEAD } from "../seal/stamp.js";
import { Warnings } from "../warnings.js";
import type { SessionOptions } from "./types.js";

export const THIRTY_DAYS = 30 * 24 * 60 * 60;

/** A session's options, worked out once. */
export interface Settings {
  name: string;
  /** Absent if the definition has `expires`. */
  maxAge: number | undefined;
  expires: Date | undefined;
  rolling: boolean;
  chunks: number;
  data: Contents<object, unknown>;
  messages: Contents<unknown, unknown>;
  defaults: Defaults;
  warnings: Warnings;
  attributesFor(request: Request): CookieAttributes;
}

const LOOPBACK = /^http:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?(\/|$)/i;

/**
 * Whether the browser says that the page is on plain http on this machine, where WebKit refuses a
 * `Secure` cookie. The request's own URL is no proof, since a proxy often sends `Host: localhost`.
 */
function isPlainLoopback(request: Request): boolean {
  const { headers } = request;
  const origin = headers.get("origin");
  const page = origin && origin !== "null" ? origin : headers.get("referer");
  if (!page || !LOOPBACK.test(page)) return false;
  // A page on localhost may also link to a real site.
  return !isHttps(request) && headers.get("sec-fetch-site") !== "cross-site";
}

const MISFIT =
  ". A session is saved as `data` holds it, so the schema must accept its own output. Correct the value, or replace a transform that changes the type by a coercion, such as z.coerce.number()";

export function compileSettings(name: string, options: SessionOptions<object, unknown>): Settings {
  const warnings = new Warnings(`The session "${name}"`);
  checkCookieOptions(`The session "${name}"`, options, ["rolling", "chunks"]);
  const { secrets, expires, rolling = false, chunks = 1, maxLength = chunks * MAX_LINE } = options;
  if (!Number.isInteger(chunks) || chunks < 1) {
    throw new CookieError("invalid", `\`chunks\` of "${name}" must be a whole number above 0.`);
  }
  const maxAge = options.maxAge ?? (expires ? undefined : THIRTY_DAYS);
  const attributes = override(SAFE_DEFAULTS, { ...options, maxAge });
  // This call only checks the attributes. It throws for a cookie that a browser would drop.
  writeAttributes(name, attributes);
  const mayDropSecure = options.secure === undefined && !needsSecure(name, attributes);
  const attributesFor = (request: Request): CookieAttributes =>
    mayDropSecure && isPlainLoopback(request) ? { ...attributes, secure: false } : attributes;
  registerPersonal(name);
  registerSession(name, attributesFor);
  return {
    name,
    maxAge,
    expires,
    rolling,
    chunks,
    data: createContents(
      { ...options, maxAge, maxLength: maxLength + STAMP_OVERHEAD, encrypt: true },
      {
        misfit: MISFIT,
        tooBig: `Store less in it, or raise \`${options.maxLength ? "maxLength" : "chunks"}\`.`,
      },
    ),
    messages: createContents({ secrets, maxAge, encrypt: true }),
    defaults: new Defaults(name, options),
    warnings,
    attributesFor,
  };
}

/** A schema's defaults. One such as `() => crypto.randomUUID()` differs each time, and must be saved. */
class Defaults {
  readonly #name: string;
  readonly #options: ContentOptions<object, unknown>;
  /**
   * The defaults as they were at definition. A default that reads the clock differs from these
   * later.
   */
  readonly #first: Promise<object | undefined>;

  constructor(name: string, options: ContentOptions<object, unknown>) {
    this.#name = name;
    this.#options = options;
    this.#first = validate(options.schema, name, {}).catch(() => undefined);
  }

  /** Gives a text that is equal for any two data that would be stored alike. */
  fingerprint(data: unknown): string {
    const encoded = encodeValue(this.#options.codec ?? jsonCodec, this.#name, data);
    return typeof encoded === "string" ? encoded : platform.toBase64(encoded, "base64");
  }

  /** The data of a new session. */
  fresh(): Promise<object> {
    return validate(this.#options.schema, this.#name, {}).catch(() => ({}));
  }

  /** Whether another new session would differ from this one. */
  async areChanging(fresh: object): Promise<boolean> {
    const other = (await this.#first) ?? (await this.fresh());
    return this.fingerprint(other) !== this.fingerprint(fresh);
  }

  /** Whether the schema has added a changing default to what a cookie held. */
  async wereAdded({ value, decoded }: Content<object>, fresh: object): Promise<boolean> {
    const { schema } = this.#options;
    if (!schema || this.fingerprint(value) === this.fingerprint(decoded)) return false;
    const again = await validate(schema, this.#name, decoded);
    return this.fingerprint(again) !== this.fingerprint(value) || this.areChanging(fresh);
  }
}
