import { copyHeaders } from "../cookie/header.js";

/** The loader data behind the responses that `toResponse` made. */
const plainData = new WeakMap<object, unknown>();

/** By shape, as Remix does it: an app may have two Response classes at once. */
function isResponse(value: unknown): value is Response {
  const response = value as Response | null | undefined;
  return typeof response?.status === "number" && typeof response.headers?.append === "function";
}

/** The result of `data()` or of `defer()`. */
function hasInit(value: unknown): value is { init?: ResponseInit | null } {
  const result = value as { type?: unknown; resolveData?: unknown } | null | undefined;
  return result?.type === "DataWithResponseInit" || typeof result?.resolveData === "function";
}

function withLine(init: HeadersInit | undefined, line: string): Headers {
  const headers = copyHeaders(init);
  headers.append("Set-Cookie", line);
  return headers;
}

/**
 * Plain data has no place for a header, and Remix without single fetch does not unwrap `data()`.
 * Every mode takes a JSON response, and those that keep Dates and promises call its `json()`.
 */
function toResponse(value: unknown, headers: Headers): unknown {
  let body: string;
  try {
    body = JSON.stringify(value) ?? "null";
  } catch {
    // A bigint or a cycle, which only the modes that unwrap data() can send.
    return { type: "DataWithResponseInit", data: value, init: { headers } };
  }
  headers.set("Content-Type", "application/json; charset=utf-8");
  const response = new Response(body, { headers });
  plainData.set(response, value);
  // The class without a static json() is Remix's own, for the mode in which all data is JSON.
  if ("json" in Response) response.json = async () => value;
  return response;
}

/** What a handler returned, with this Set-Cookie line. The original may be shared or immutable. */
export function attachCookie<Result>(result: Result, line: string): Result {
  if (hasInit(result)) {
    const init = { ...result.init, headers: withLine(result.init?.headers, line) };
    // A deferred result settles its promises in place, so it cannot be copied.
    return "resolveData" in result ? Object.assign(result, { init }) : { ...result, init };
  }
  if (!isResponse(result)) return toResponse(result, withLine(undefined, line)) as Result;
  const headers = withLine(result.headers, line);
  if (plainData.has(result)) return toResponse(plainData.get(result), headers) as Result;
  const { status, statusText } = result;
  return new Response(result.body, { status, statusText, headers }) as Result;
}

/** Whether a thrown value is an answer, such as a redirect, and not a failure. */
export function isAnswer(thrown: unknown): boolean {
  return isResponse(thrown) || hasInit(thrown);
}
