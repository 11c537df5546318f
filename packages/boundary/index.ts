export { cookieStateMiddleware } from "./middleware.js";
export type { ServerBuild } from "./types.js";
export { withCookieState } from "./with-cookie-state.js";
