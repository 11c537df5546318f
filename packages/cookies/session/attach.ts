import { copyHeaders } from "../cookie/header.js";
import type { Call } from "./call.js";

/** Headers that were made here, and so may be changed in place. A handler's may be shared. */
const ownHeaders = new WeakSet<object>();

/** An answer, and its headers if they can take a session's lines. */
export interface Attached<Answer> {
  answer: Answer;
  headers?: Headers;
}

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

/**
 * Plain data has no place for a header, and Remix without single fetch does not unwrap `data()`.
 * Every mode takes a JSON response, and those that keep Dates and promises call its `json()`.
 */
function toResponse(value: unknown, { isFromRouter }: Call): Attached<unknown> {
  if (isFromRouter && typeof value === "string") {
    // React Router sends a resource route's string as it is, and reads a text back as that string.
    const text = new Response(value);
    return { answer: text, headers: text.headers };
  }
  const headers = new Headers();
  let body: string;
  try {
    body = JSON.stringify(value) ?? "null";
  } catch {
    // A bigint or a cycle, which only the modes that unwrap data() can send.
    return { answer: { type: "DataWithResponseInit", data: value, init: { headers } }, headers };
  }
  headers.set("Content-Type", "application/json; charset=utf-8");
  const response = new Response(body, { headers });
  // The class without a static json() is Remix's own, for the mode in which all data is JSON.
  if ("json" in Response) response.json = async () => value;
  return { answer: response, headers: response.headers };
}

function withOwnHeaders(answer: unknown, call: Call): Attached<unknown> {
  if (hasInit(answer)) {
    const given = answer.init?.headers;
    if (given && ownHeaders.has(given)) return { answer, headers: given as Headers };
    const init = { ...answer.init, headers: copyHeaders(given) };
    // A deferred result settles its promises in place, so it cannot be copied.
    const copy = "resolveData" in answer ? Object.assign(answer, { init }) : { ...answer, init };
    return { answer: copy, headers: init.headers };
  }
  if (!isResponse(answer)) return toResponse(answer, call);
  if (ownHeaders.has(answer.headers)) return { answer, headers: answer.headers };
  const { status, statusText, webSocket } = answer as Response & { webSocket?: object | null };
  // An upgrade is made for its one request. Only workerd can copy it, by its socket.
  if (status === 101 && !webSocket) return { answer, headers: answer.headers };
  const init = { status, statusText, webSocket, headers: copyHeaders(answer.headers) };
  const copy = new Response(answer.body, init);
  return { answer: copy, headers: copy.headers };
}

/**
 * A handler's answer with headers for the session's lines, if it has some. Without any it stays as it
 * is, unless `mayGetLines` later and it is a redirect or an error, which ends the other loaders' say.
 */
export function attachLines<Answer>(
  answer: Answer,
  hasLines: boolean,
  mayGetLines: boolean,
  call: Call,
): Attached<Answer> {
  const status = hasInit(answer) ? answer.init?.status : isResponse(answer) && answer.status;
  if (!hasLines && !(mayGetLines && status && status >= 300)) return { answer };
  const attached = withOwnHeaders(answer, call);
  ownHeaders.add(attached.headers!);
  return attached as Attached<Answer>;
}

export function replaceLines(headers: Headers, before: string[], after: string[]): void {
  const lines = [...headers].flatMap(([name, line]) => (name === "set-cookie" ? [line] : []));
  headers.delete("Set-Cookie");
  for (const line of [...lines.filter((line) => !before.includes(line)), ...after]) {
    headers.append("Set-Cookie", line);
  }
}

/** Whether a value has a place for headers, as a redirect has. A thrown one is then no failure. */
export function isAnswer(thrown: unknown): boolean {
  return isResponse(thrown) || hasInit(thrown);
}
