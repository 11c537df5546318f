import {
  type Copy,
  canCopy,
  copyHeaders,
  type Ending,
  endAs,
  type HandlerArgs,
  initOf,
  isData,
  isError,
  isRedirect,
  JSON_TYPE,
  patternOf,
  statusOf,
  toData,
} from "../cookies/index.js";
import { type BuildExchange, enter } from "./exchange.js";
import { answerError, hasNoBody, withStandIn } from "./own-responses.js";
import type { EntryModule, Handler } from "./types.js";

/** What the boundary knows of a handler's route. */
interface Place {
  entry: EntryModule;
  /** The route can answer a request by itself, without a page. */
  isResource: boolean;
  /** It is not even the layout of a page. */
  isNeverPage: boolean;
}

/**
 * Stands around a loader or an action. Without middleware, a redirect and a resource route's result pass no
 * other hook, so they are finished here.
 */
export function aroundHandler(handler: Handler, place: Place): Handler {
  return async (args) => {
    const exchange = enter(args);
    exchange.running++;
    exchange.isForResource ||= place.isNeverPage;
    // This is `endingOf` written out, since routes that know nothing of the library pay for each call here.
    let ending: Ending;
    try {
      ending = { result: await handler(args), isThrown: false };
    } catch (result) {
      ending = { result, isThrown: true };
    }
    if (exchange.sessions.size) ending = await exchange.checkSessions(args, ending);
    exchange.release();
    const status = exchange.noteEnding(args, ending);
    if (exchange.hasMiddleware) return endAs(ending);

    if (place.isResource || isRedirect(status)) {
      if (exchange.running) await exchange.waitForHandlers();
      if (exchange.ignores(ending.result) || !(await exchange.isPersonal(ending)))
        return endAs(ending);
      const result = await exchange.finish(withHeaders(exchange, ending, args, place));
      return endAs({ ...ending, result });
    }
    if (hasNoBody(status))
      return endAs({ ...ending, result: withStandIn(exchange, ending.result) });
    return endAs(ending);
  };
}

/** The result in a form that has a place for headers. */
function withHeaders(
  exchange: BuildExchange,
  ending: Ending,
  args: HandlerArgs,
  { entry }: Place,
): unknown {
  const { result } = ending;
  if (exchange.made && result === exchange.made) return result;
  // The framework takes it for a response, although it is none that could be copied.
  if (!canCopy(result)) return result;
  if (isError(ending)) return answerError(entry, result, args);
  // Remix and early versions of React Router drop the headers of a resource route's `data()`.
  const hasHeaders = isData(result) ? isRedirect(statusOf(ending)) : !!initOf(result);
  if (hasHeaders) return result;
  if (isData(result)) exchange.made = toJson(result.data, result.init ?? {});
  // React Router sends a resource route's string as it is, and reads a text back as that string.
  else if (typeof result === "string" && patternOf(args) !== undefined)
    exchange.made = new Response(result);
  else exchange.made = toJson(result, {});
  return exchange.made;
}

/**
 * A resource route's data as the JSON that the framework would make of it. A fetcher may ask the same
 * route, and where that keeps Dates and promises, the framework gets them by calling the response's `json()`.
 */
function toJson(data: unknown, init: ResponseInit): Copy {
  const headers = copyHeaders(init.headers);
  if (hasNoBody(init.status ?? 200)) return new Response(null, { ...init, headers });
  let body: string;
  try {
    body = JSON.stringify(data) ?? "null";
  } catch {
    // The data has a bigint or a cycle, which only a fetcher can get.
    return toData(data, { ...init, headers });
  }
  if (!headers.has("Content-Type")) headers.set("Content-Type", JSON_TYPE);
  const response = new Response(body, { ...init, headers });
  // The class without a static json() is Remix's own, for the mode in which all data is JSON.
  if ("json" in Response) Object.defineProperty(response, "json", { value: async () => data });
  return response;
}
