export { type Awaitable, after } from "./awaitable.js";
export {
  copyHeaders,
  isHttps,
  MAX_LINE,
  needsSecure,
  writeAttributes,
} from "./cookie/header.js";
export { inOrderOfTrial, type Jar, readJar } from "./cookie/jar.js";
export { CookieError } from "./error.js";
export { platform } from "./platform/runtime.js";
export type { Envelope, Opened } from "./seal/envelope.js";
export { plainEnvelope } from "./seal/plain.js";
export { sealedEnvelope } from "./seal/sealed.js";
export { warnOfUnknown } from "./unknown-options.js";
