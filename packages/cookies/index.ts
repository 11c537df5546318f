export {
  type CookieAttributes,
  couldLackCookies,
  deletionLine,
  hostOf,
  isGet,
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
export { registerPersonal } from "./cookie/personal.js";
export { CookieError } from "./error.js";
export {
  Exchange,
  type HandlerArgs,
  type Leaving,
  type Writer,
} from "./exchange/exchange.js";
export { byContext, findExchange, inExchange, markRequest } from "./exchange/find.js";
export { deepCopy, isRecord } from "./objects.js";
export { findUnknown } from "./options.js";
export type { Signer } from "./platform/platform.js";
export { platform } from "./platform/runtime.js";
export { type Copy, copyOf, headersOf, JSON_TYPE, withMembers } from "./reply/copy.js";
export {
  addPrivate,
  addVary,
  asHeaders,
  copyHeaders,
  isDownload,
  linesOf,
  makePrivate,
  type Privacy,
  setCacheControl,
} from "./reply/headers.js";
export {
  canCopy,
  type Ending,
  endAs,
  endingOf,
  initOf,
  isData,
  isError,
  isRedirect,
  isResponse,
  patternOf,
  statusOf,
  toData,
} from "./reply/result.js";
export type { Envelope, Opened } from "./seal/envelope.js";
export { plainEnvelope, writePlainText } from "./seal/plain.js";
export { sealedEnvelope } from "./seal/sealed.js";
export { lastSignOutIn } from "./session/sign-out.js";
export { isDevelopment, Warnings } from "./warnings.js";
