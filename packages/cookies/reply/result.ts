// A loader or an action may give plain data, `data()`, `defer()` or a `Response`. These functions tell
// them apart by the same tests that Remix and React Router use.

/** What `data()` and `defer()` return. */
export interface WithInit {
  data: unknown;
  init?: ResponseInit | null;
}

/** The frameworks go by shape, because an app may have two `Response` classes at once. */
function looksLikeResponse(value: unknown): value is Response {
  const response = value as Response | null | undefined;
  return (
    typeof response?.status === "number" &&
    typeof response.statusText === "string" &&
    typeof response.headers === "object" &&
    response.body !== undefined
  );
}

/**
 * Whether a value is a real response. An API client's error is none, whatever members it has. This does not
 * read the body, which would make Hono's server build a slower response in place of its own.
 */
export function isResponse(value: unknown): value is Response {
  const response = value as Response | null | undefined;
  return (
    typeof response?.arrayBuffer === "function" &&
    typeof response.status === "number" &&
    typeof response.headers?.get === "function" &&
    !(value instanceof Error)
  );
}

/** Whether a value is the result of `data()`. */
export function isData(value: unknown): value is WithInit {
  const result = value as { type?: unknown } | null | undefined;
  return result?.type === "DataWithResponseInit" && "data" in result && "init" in result;
}

/** Whether a value is the result of Remix's `defer()`. */
export function isDeferred(value: unknown): value is WithInit {
  const result = value as Record<string, unknown> | null | undefined;
  return (
    typeof result?.resolveData === "function" &&
    typeof result.subscribe === "function" &&
    typeof result.cancel === "function" &&
    typeof result.data === "object"
  );
}

/** Whether the frameworks show a thrown value as a response. They report any other as an error. */
function isThrownResponse(thrown: unknown): boolean {
  return isResponse(thrown) || isData(thrown);
}

/** Does what the frameworks' `data()` does. */
export function toData(data: unknown, init: ResponseInit): WithInit {
  const result = { type: "DataWithResponseInit", data, init };
  return result;
}

/** The status and the headers of a result, or `undefined` for plain data. */
export function initOf(result: unknown): ResponseInit | undefined {
  if (isResponse(result)) return result;
  return isData(result) || isDeferred(result) ? (result.init ?? {}) : undefined;
}

/**
 * Whether the library can make a result of its own that means the same. It cannot for a false or a used
 * response, nor for an upgrade, which only workerd can copy. Those pass through as they are.
 */
export function canCopy(result: unknown): boolean {
  if (!looksLikeResponse(result)) return true;
  if (!isResponse(result) || result.bodyUsed || result.body?.locked) return false;
  return result.status >= 200 || !!(result as { webSocket?: object }).webSocket;
}

/** The matched route's pattern. Of the frameworks, only React Router passes it, from 7.9.5 on. */
export function patternOf(args: object): string | undefined {
  const { pattern, unstable_pattern } = args as Record<string, string | undefined>;
  return pattern ?? unstable_pattern;
}

/** What a handler returned or threw. */
export interface Ending {
  result: unknown;
  isThrown: boolean;
}

/** Whether a handler has thrown something that is no response. */
export function isError({ result, isThrown }: Ending): boolean {
  return isThrown && !isThrownResponse(result);
}

export async function endingOf(handler: () => unknown): Promise<Ending> {
  try {
    return { result: await handler(), isThrown: false };
  } catch (result) {
    return { result, isThrown: true };
  }
}

/** Returns or throws, as the handler did. */
export function endAs({ result, isThrown }: Ending): unknown {
  if (isThrown) throw result;
  return result;
}

/** The status that a framework gives to this ending. */
export function statusOf(ending: Ending): number {
  return isError(ending) ? 500 : (initOf(ending.result)?.status ?? (ending.isThrown ? 500 : 200));
}

export function isRedirect(status: number): boolean {
  return [301, 302, 303, 307, 308].includes(status);
}
