import {
  type HandlerArgs,
  isGet,
  isPrefetch,
  keepMessages,
  readJar,
  type Writer,
} from "../cookies/index.js";
import { type BuildExchange, enter, exchangeOf } from "./exchange.js";
import { answerError, withoutStandIn } from "./own-responses.js";
import type { EntryModule } from "./types.js";

/** The app's `entry.server` with the boundary around its two functions, for documents and for data requests. */
export function aroundEntry(entry: EntryModule): EntryModule {
  return {
    ...entry,

    async default(request, status, headers, routerContext, context) {
      const params = routerContext.staticHandlerContext.matches[0]?.params;
      const args = { request, params, context };
      const exchange = enter(args);
      if (exchange.hasMiddleware)
        return entry.default(request, status, headers, routerContext, context);

      let response = withoutStandIn(exchange, status, headers);
      try {
        response ??= await entry.default(request, status, headers, routerContext, context);
      } catch (error) {
        // After a first failure the framework asks for the error page. After a second it answers by itself.
        const isLast = exchange.hasRenderFailed;
        exchange.hasRenderFailed = true;
        if (!isLast || !(await exchange.isPersonal({ result: error, isThrown: true }))) throw error;
        response = answerError(entry, error, args);
      }
      return exchange.leave(response);
    },

    async handleDataRequest(given, args) {
      const exchange = enterWithOtherParams(args);
      const real = withoutStandIn(exchange, given.status, given.headers) ?? given;
      if (exchange.hasMiddleware && !entry.handleDataRequest) return real;
      const response = entry.handleDataRequest ? await entry.handleDataRequest(real, args) : real;
      // The middleware has set the cookies, but the app's function may have marked the response as public.
      if (exchange.hasMiddleware) return exchange.protect(response);
      if (response.status === 204 && response.headers.has("X-Remix-Redirect"))
        exchange.ofEntry = messageKeeper(args.request, response.headers.get("X-Remix-Redirect")!);
      return exchange.leave(response);
    },
  };
}

/**
 * Enters the exchange for `handleDataRequest`, whose `params` are not those of the handlers. A request that has
 * run no handler must not get the cookies of another with the same context, so other signs tell them apart.
 */
function enterWithOtherParams(args: HandlerArgs): BuildExchange {
  const known = exchangeOf(args.context);
  if (!known) return enter(args);
  const isAnother =
    known.running > 0 ||
    !!known.sentHeaders ||
    known.request.headers.get("Cookie") !== args.request.headers.get("Cookie");
  return enter(isAnother && !known.hasMiddleware ? args : { ...args, params: known.args.params });
}

/** What nginx leaves for a redirect's address and these lines, beside the other headers. */
const ROOM = 3000;

/**
 * Remix without single fetch makes a request for each loader. If one of them redirects, another may take a
 * message for a page that is never shown. This writer keeps the messages for the next page.
 */
function messageKeeper(request: Request, location: string): Writer {
  return {
    async write() {
      if (!isGet(request) || isPrefetch(request)) return [];
      const lines = keepMessages(request, readJar(request.headers.get("Cookie")));
      return location.length + lines.join().length <= ROOM ? lines : [];
    },
  };
}
