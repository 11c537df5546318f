export { type Awaitable, after } from "./awaitable.js";
export {
  copyHeaders,
  isHttps,
  isPrefetch,
  MAX_LINE,
  needsSecure,
  writeAttributes,
} from "./cookie/header.js";
export { inOrderOfTrial, type Jar, readJar } from "./cookie/jar.js";
export { keepMessages } from "./cookie/message-cookies.js";
export { CookieError } from "./error.js";
export { platform } from "./platform/runtime.js";
export { initOf, linesOf, patternOf, type Reply, toReply, toReplyWith } from "./reply.js";
export type { Envelope, Opened } from "./seal/envelope.js";
export { plainEnvelope } from "./seal/plain.js";
export { sealedEnvelope } from "./seal/sealed.js";
export { findUnknown, warnOfUnknown } from "./unknown-options.js";
