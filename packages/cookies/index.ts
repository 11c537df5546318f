export { type Awaitable, after } from "./awaitable.js";
export type { Envelope, Opened } from "./envelope.js";
export { CookieError } from "./error.js";
export {
  copyHeaders,
  type Jar,
  MAX_LINE,
  needsSecure,
  readJar,
  writeAttributes,
} from "./header.js";
export { plainEnvelope } from "./plain.js";
export { platform } from "./platform.js";
export { sealedEnvelope } from "./sealed.js";
