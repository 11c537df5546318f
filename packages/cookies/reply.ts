import { type Awaitable, after } from "./awaitable.js";
import { copyHeaders } from "./cookie/header.js";

// What a loader or an action may give: plain data, `data()`, `defer()` or a `Response`. The wraps of
// sessions and of states add to any of them here.

interface WithInit {
  data: unknown;
  init?: ResponseInit | null;
}

/** A handler's result, with headers that may be changed. Wraps around one handler share it. */
export interface Reply {
  result: unknown;
  headers: Headers;
  /** The plain data that `result` carries as JSON, if the `Response` was made here. */
  plain?: unknown;
}

/** By their results. Any other result may be shared between requests, and is copied first. */
const replies = new WeakMap<object, Reply>();

/** By shape, as Remix does it: an app may have two Response classes at once. */
function isResponse(value: unknown): value is Response {
  const response = value as Response | null | undefined;
  return typeof response?.status === "number" && typeof response.headers?.append === "function";
}

/** The result of `data()` or of `defer()`. */
function hasInit(value: unknown): value is WithInit {
  const result = value as { type?: unknown; resolveData?: unknown } | null | undefined;
  return result?.type === "DataWithResponseInit" || typeof result?.resolveData === "function";
}

/** The status and the headers of a result that has a place for them. Throwing one is no error. */
export function initOf(result: unknown): ResponseInit | undefined {
  if (isResponse(result)) return result;
  return hasInit(result) ? (result.init ?? {}) : undefined;
}

/** Of the frameworks, only React Router passes it, from 7.9.5 on. */
export function patternOf(args: object): string | undefined {
  const { pattern, unstable_pattern } = args as Record<string, string | undefined>;
  return pattern ?? unstable_pattern;
}

function asData(data: unknown, headers: Headers): Reply {
  return { result: { type: "DataWithResponseInit", data, init: { headers } }, headers };
}

function asResponse(body: BodyInit | null, init: ResponseInit): Reply {
  const result = new Response(body, init);
  return { result, headers: result.headers, plain: undefined };
}

/**
 * Remix without single fetch does not unwrap `data()`. Every mode takes a JSON response, and those
 * that keep Dates and promises call its `json()`.
 */
function asJson(plain: unknown, headers: Headers): Reply {
  let body: string;
  try {
    body = JSON.stringify(plain) ?? "null";
  } catch {
    // A bigint or a cycle, which only the modes that unwrap data() can send.
    return asData(plain, headers);
  }
  headers.set("Content-Type", "application/json; charset=utf-8");
  const reply = asResponse(body, { headers });
  // The class without a static json() is Remix's own, for the mode in which all data is JSON.
  if ("json" in Response) (reply.result as Response).json = async () => plain;
  return { ...reply, plain };
}

function fromPlain(plain: unknown, args: object): Reply {
  if (patternOf(args) === undefined) return asJson(plain, new Headers());
  // React Router sends a resource route's string as it is, and reads a text back as that string.
  if (typeof plain === "string") return asResponse(plain, {});
  // It copies the headers of an action's data() before the loaders run, which may yet change them.
  const isLoader = (args as { request: Request }).request.method === "GET";
  return isLoader ? asData(plain ?? null, new Headers()) : asJson(plain, new Headers());
}

function copy(result: Response | WithInit): Reply {
  if (hasInit(result)) {
    const init = { ...result.init, headers: copyHeaders(result.init?.headers) };
    // A deferred result settles its promises in place, so it cannot be copied.
    const own = "resolveData" in result ? Object.assign(result, { init }) : { ...result, init };
    return { result: own, headers: init.headers };
  }
  const { status, statusText, webSocket } = result as Response & { webSocket?: object | null };
  // An upgrade is made for its one request. Only workerd can copy it, by its socket.
  if (status === 101 && !webSocket) return { result, headers: result.headers };
  const init = { status, statusText, webSocket, headers: copyHeaders(result.headers) };
  return asResponse(result.body, init);
}

function register(reply: Reply): Reply {
  replies.set(reply.result as object, reply);
  return reply;
}

function isObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]" && !Object(value).toJSON;
}

/** `data` with those of the members that it lacks, after its own. */
function extend(data: unknown, members: object): unknown {
  if (!isObject(data)) return data;
  return Object.keys(members).some((key) => key in data) ? data : { ...data, ...members };
}

function isJsonData({ headers, body }: Response): boolean {
  const isFile = headers.has("Content-Disposition");
  return !!body && !isFile && /^application\/json\b/i.test(headers.get("Content-Type") ?? "");
}

/** Adds to the text of a JSON object, so that the handler's data is not serialized again. */
async function extendJson(response: Response, members: object): Promise<Reply> {
  const { status, statusText } = response;
  const headers = copyHeaders(response.headers);
  const bytes = await response.arrayBuffer();
  const text = new TextDecoder().decode(bytes).trim();
  const hasMember = (key: string): boolean =>
    text.includes(`${JSON.stringify(key)}:`) && key in JSON.parse(text);
  if (!text.startsWith("{") || Object.keys(members).some(hasMember)) {
    return asResponse(bytes, { status, statusText, headers });
  }
  headers.delete("Content-Length");
  headers.delete("Content-Encoding");
  const own = text.slice(1, -1).trim();
  const body = `{${own}${own && ","}${JSON.stringify(members).slice(1)}`;
  return asResponse(body, { status, statusText, headers });
}

/** A result as a reply. `args` are the handler's, which tell the framework. */
export function toReply(result: unknown, args: object): Reply {
  if (!isResponse(result) && !hasInit(result)) return register(fromPlain(result, args));
  return replies.get(result) ?? register(copy(result));
}

/** `toReply`, with these members added to the data if that is an object. */
export function toReplyWith(members: object, result: unknown, args: object): Awaitable<Reply> {
  if (!initOf(result)) {
    const made = fromPlain(extend(result, members), args);
    // An outer wrap finds the data of a data() by itself.
    return made.plain ? register(made) : made;
  }
  const reply = toReply(result, args);
  const { result: own, plain, headers } = reply;
  if (hasInit(own)) own.data = extend(own.data, members);
  if (!isResponse(own) || !isJsonData(own)) return reply;
  const extended = plain ? asJson(extend(plain, members), headers) : extendJson(own, members);
  // An inner session's wrap still holds the reply, and may yet change its headers.
  return after(extended, (next) => register(Object.assign(reply, next)));
}

/** The Set-Cookie lines. Remix's own Headers has no `getSetCookie`. */
export function linesOf(headers: Headers): string[] {
  if (!headers.has("Set-Cookie")) return [];
  return [...headers].flatMap(([name, line]) => (name === "set-cookie" ? [line] : []));
}
