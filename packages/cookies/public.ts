export type { Codec } from "./codec.js";
export {
  type CookieDefinition,
  type CookieOptions,
  type CookieResult,
  cookieDefaults,
  defineCookie,
} from "./define-cookie.js";
export {
  defineSession,
  type Session,
  type SessionDefinition,
  type SessionOptions,
} from "./define-session.js";
export { CookieError, type CookieErrorCode } from "./error.js";
export { type CookieAttributes, PERMANENT } from "./header.js";
export type { StandardSchema } from "./schema.js";
export { createSealer, type Sealer, type SealerOptions } from "./sealer.js";
export { generateSecret } from "./secrets.js";
