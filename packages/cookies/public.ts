export {
  type CookieDefinition,
  type CookieOptions,
  type CookieResult,
  cookieDefaults,
  defineCookie,
} from "./cookie/define-cookie.js";
export { type CookieAttributes, PERMANENT } from "./cookie/header.js";
export type { StandardSchema } from "./cookie/schema.js";
export { CookieError, type CookieErrorCode } from "./error.js";
export type { Codec } from "./seal/codec.js";
export { createSealer, type Sealer, type SealerOptions } from "./seal/sealer.js";
export { generateSecret } from "./seal/secrets.js";
export { defineSession } from "./session/define-session.js";
export type { Session, SessionDefinition, SessionOptions } from "./session/types.js";
