import { type Contents, createContents } from "../cookie/contents.js";
import { COOKIE_OPTIONS } from "../cookie/define-cookie.js";
import {
  type CookieAttributes,
  MAX_LINE,
  needsSecure,
  override,
  SAFE_DEFAULTS,
  writeAttributes,
} from "../cookie/header.js";
import { registerSession } from "../cookie/message-cookies.js";
import { CookieError } from "../error.js";
import { ID_OVERHEAD } from "../seal/id-padding.js";
import { warnOfUnknown } from "../unknown-options.js";
import { Defaults } from "./defaults.js";
import { isPlainLoopback } from "./loopback.js";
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
  attributesFor(request: Request): CookieAttributes;
}

export function compileSettings(name: string, options: SessionOptions<object, unknown>): Settings {
  warnOfUnknown(`The session "${name}"`, options, [...COOKIE_OPTIONS, "rolling", "chunks"]);
  const { secrets, expires, rolling = false, chunks = 1, maxLength = chunks * MAX_LINE } = options;
  if (!Number.isInteger(chunks) || chunks < 1) {
    throw new CookieError("invalid", `\`chunks\` of "${name}" must be a whole number above 0.`);
  }
  const maxAge = options.maxAge ?? (expires ? undefined : THIRTY_DAYS);
  const attributes = override(SAFE_DEFAULTS, { ...options, maxAge });
  // It throws for what a browser would drop.
  writeAttributes(name, attributes);
  const mayDropSecure = options.secure === undefined && !needsSecure(name, attributes);
  const attributesFor = (request: Request): CookieAttributes =>
    mayDropSecure && isPlainLoopback(request) ? { ...attributes, secure: false } : attributes;
  registerSession(name, attributesFor);
  return {
    name,
    maxAge,
    expires,
    rolling,
    chunks,
    data: createContents({ ...options, maxAge, maxLength: maxLength + ID_OVERHEAD, encrypt: true }),
    messages: createContents({ secrets, maxAge, encrypt: true }),
    defaults: new Defaults(name, options),
    attributesFor,
  };
}
