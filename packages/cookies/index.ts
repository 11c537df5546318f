export { Call, Exchange } from "./calls/calls.js";
export {
  type CookieAttributes,
  deletionLine,
  hostOf,
  isHttps,
  isPrefetch,
  MAX_LINE,
  nameIn,
  needsSecure,
  twinDeletions,
  writeAttributes,
} from "./cookie/header.js";
export { inOrderOfTrial, type Jar, readJar } from "./cookie/jar.js";
export { keepMessages } from "./cookie/message-cookies.js";
export { CookieError } from "./error.js";
export { deepCopy, isRecord } from "./objects.js";
export { findUnknown } from "./options.js";
export { platform } from "./platform/runtime.js";
export {
  copyHeaders,
  isNoStore,
  isPrivate,
  isUnshared,
  linesOf,
  makePrivate,
  PRIVATE,
} from "./reply/headers.js";
export { JSON_TYPE, Reply } from "./reply/reply.js";
export {
  type Ending,
  initOf,
  isError,
  isResponse,
  isThrownResponse,
  patternOf,
} from "./reply/result.js";
export type { Envelope, Opened } from "./seal/envelope.js";
export { plainEnvelope, writePlainText } from "./seal/plain.js";
export { sealedEnvelope } from "./seal/sealed.js";
export { SecondRun } from "./session/second-run.js";
export { runHandler, runWrap } from "./session/stack.js";
export { isDevelopment, Warnings } from "./warnings.js";
