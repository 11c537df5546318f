import { endAs, endingOf, isError, isGet } from "../cookies/index.js";
import { enter } from "./exchange.js";
import { answerError } from "./own-responses.js";
import type { EntryModule, Middleware } from "./types.js";

/** Makes the boundary for React Router's middleware. Only RSC mode has no `entry`. */
export function createMiddleware(entry?: EntryModule): Middleware {
  return async <Result>(args: Parameters<Middleware>[0], next: () => Promise<Result>) => {
    const exchange = enter(args);
    if (exchange.hasMiddleware) return next();
    exchange.hasMiddleware = true;

    // Only on a resource route does a later middleware's error arrive here as an error.
    const ending = await endingOf(next);
    if (ending.isThrown && !(isError(ending) && (await exchange.isPersonal(ending))))
      return endAs(ending) as Result;
    const response = ending.isThrown
      ? answerError(entry, ending.result, args)
      : (ending.result as Response);

    // Without a server build nothing stands around an action, so only the status tells of its error.
    if (!entry && response.status === 500 && !isGet(args.request)) exchange.undoAction();
    return (await exchange.leave(response)) as Result;
  };
}

/**
 * The boundary around each request, as middleware for React Router. The Vite plugin adds it by itself. RSC mode
 * has no server build for the plugin to change, so there the root route exports it, before any other.
 *
 * @example
 * export const middleware = [cookieStateMiddleware];
 */
export const cookieStateMiddleware: Middleware = createMiddleware();
