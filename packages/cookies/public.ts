export type { StandardSchema } from "./cookie/contents.js";
export {
  type CookieDefinition,
  type CookieOptions,
  type CookieResult,
  cookieDefaults,
  defineCookie,
} from "./cookie/define-cookie.js";
export { type CookieAttributes, PERMANENT } from "./cookie/header.js";
export { CookieError, type CookieErrorCode } from "./error.js";
export type { Codec } from "./seal/codec.js";
export { generateSecret } from "./seal/sealed.js";
export { createSealer, type Sealer, type SealerOptions } from "./seal/sealer.js";
export { defineSession } from "./session/define-session.js";
export type { Session, SessionDefinition, SessionOptions } from "./session/types.js";
