/** The part of a Vite plugin that `cookieState` has. It fits every version of Vite. */
export interface CookieStatePlugin {
  /** The name under which Vite lists the plugin. */
  name: string;
  /** Adds the call of `withCookieState` to the server build, and leaves every other module alone. */
  transform(code: string, id: string): { code: string; map: null } | undefined;
}

/** The module that each framework generates for its server build. A server bundle's has a query. */
const SERVER_BUILD = /virtual:(remix|react-router)\/server-build(\?|$)/;

const BOUNDARY = `
import { withCookieState } from "remix-cookie-state/build";
withCookieState({ entry, routes });
`;

/**
 * The Vite plugin that every app with a server needs. It puts one boundary around each request, which sets
 * the cookies of all states and sessions, and keeps personal responses out of shared caches.
 *
 * @example
 * // In vite.config.ts, beside reactRouter() or remix():
 * export const plugins = [cookieState()];
 */
export function cookieState(): CookieStatePlugin {
  return {
    name: "remix-cookie-state",
    transform: (code, id) =>
      SERVER_BUILD.test(id) ? { code: code + BOUNDARY, map: null } : undefined,
  };
}
