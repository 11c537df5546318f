import { type Exchange, isGet } from "../../cookies/index.js";
import { MAX_BODY_BYTES } from "../limits.js";
import type { Params } from "../merge/layers.js";
import { type Problem, StateError } from "../problem.js";
import type { ParseInput } from "../types.js";

/** A refusal of the request, to be thrown. It is plain text, so a browser shows no markup in it. */
function refuse(status: number, message: string): Response {
  const headers = {
    "Content-Type": "text/plain; charset=utf-8",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
  };
  return new Response(message, { status, headers });
}

/** The 400 for these problems. */
export function refuseParams(problems: Problem[]): Response {
  return refuse(400, problems.map(({ message }) => message).join("\n"));
}

/**
 * Gives the query string with its "?", or "". It avoids `new URL`, which takes longer than the rest
 * of a merge.
 */
export function searchOf(url: string): string {
  const start = url.indexOf("?");
  if (start < 0) return "";
  const hash = url.indexOf("#");
  return url.slice(start, hash < 0 ? url.length : hash);
}

/**
 * Whether a request is for a document. `Accept` decides on plain http, where browsers send no
 * Sec-Fetch headers.
 */
export function isDocument({ headers }: Request): boolean {
  // A service worker that passes a navigation on keeps its mode, and not its destination.
  if (headers.get("sec-fetch-mode") === "navigate") return true;
  const destination = headers.get("sec-fetch-dest");
  if (destination) return destination === "document" || destination === "iframe";
  return headers.get("accept")?.includes("text/html") ?? true;
}

export function hasForm(request: Request): boolean {
  if (isGet(request)) return false;
  const type = request.headers.get("content-type") ?? "";
  return /^\s*application\/x-www-form-urlencoded\s*(;|$)/i.test(type);
}

/** Reads a urlencoded body from a clone, and no further than the limit. */
export async function readForm(request: Request): Promise<URLSearchParams> {
  const tooLarge = () => refuse(413, `The form is over ${MAX_BODY_BYTES} bytes.`);
  if (Number(request.headers.get("content-length")) > MAX_BODY_BYTES) throw tooLarge();
  if (request.bodyUsed) {
    throw new StateError(
      "The request's form was read before load(). Call load() first, or give the FormData to parse().",
    );
  }
  const reader = request.clone().body?.getReader();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let text = "";
  let bytes = 0;
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw refuse(400, "The form was cut off.");
    });
    if (done) break;
    bytes += value.length;
    if (bytes > MAX_BODY_BYTES) {
      // This is not awaited, because one branch of a clone is cancelled only when the other is too.
      reader.cancel().catch(() => {});
      throw tooLarge();
    }
    text += decoder.decode(value, { stream: true });
  }
  // The constructor drops one leading "?", which in a body is part of a name.
  return new URLSearchParams(`?${text}${decoder.decode()}`);
}

/** The request itself, or that of a loader's arguments. */
function requestOf(input: Request | { request: Request }): Request {
  if (input instanceof Request) return input;
  // By shape too, since an app may have two Request classes at once.
  const request = input?.request ?? (input as unknown as Request);
  if (typeof request?.url === "string" && typeof request.headers?.get === "function")
    return request;
  throw new StateError(
    "Pass a Request, or a loader's arguments. For another server's, use parse().",
  );
}

/** Whether this process is React Router's build. */
function isBuildProcess(): boolean {
  // In Deno, reading the environment would ask for permission.
  if ("Deno" in globalThis) return false;
  // For a web worker, Vite puts an empty object wherever the code spells `process.env` as a global.
  const runtime = globalThis.process;
  return runtime?.env?.IS_RR_BUILD_REQUEST === "yes";
}

function hasPrerenderHeader(request: Request | undefined): boolean {
  return request?.headers.get("x-react-router-prerender") === "yes";
}

/** Whether React Router is prerendering a page. Such an answer is for no visitor in particular. */
export function isBuilding(request: Request | undefined): boolean {
  // Version 8 says so in a header, which also reaches a loader that runs in workerd.
  return hasPrerenderHeader(request) || isBuildProcess();
}

/** Whether only a header, which any visitor can send, says that the page is being prerendered. */
export function claimsToBeBuilding(request: Request | undefined): boolean {
  return hasPrerenderHeader(request) && !isBuildProcess();
}

/** What the library uses of a loader's or an action's arguments. */
export interface RouteArgs {
  request: Request;
  params?: Record<string, string | undefined>;
  context?: unknown;
}

/** A loader's arguments as they were passed, or those that a `Request` alone stands for. */
export function argsOf(input: Request | RouteArgs): RouteArgs {
  const request = requestOf(input);
  return input === request ? { request } : (input as RouteArgs);
}

/** What `open` needs to know of a call, whichever function the app has called. */
export interface Incoming {
  entry: "wrap" | "load" | "loadInBrowser" | "parse";
  /** The handler's arguments. Without a boundary, a `Request` alone is `{ request }`. `parse` has neither. */
  args: RouteArgs | undefined;
  request: Request | undefined;
  /** It is absent where no boundary stands around the call, which then writes the cookies itself. */
  exchange: Exchange | undefined;
  /** The request's URL, which a `Request` puts together anew each time that it is read. */
  url: string | undefined;
  /** The Cookie header. */
  header: string;
  query: URLSearchParams | undefined;
  form: Params | undefined;
}

/** All of a request but its body. */
export function readRequest(
  entry: Incoming["entry"],
  args: RouteArgs,
  exchange?: Exchange,
): Incoming {
  const { request } = args;
  const { url } = request;
  const search = searchOf(url);
  return {
    entry,
    // A `Request` alone stands for the arguments that the boundary has seen it with.
    args: exchange && !("params" in args) ? ({ ...exchange.args, ...args } as RouteArgs) : args,
    request,
    exchange,
    url,
    header: request.headers.get("cookie") ?? "",
    query: search ? new URLSearchParams(search) : undefined,
    form: undefined,
  };
}

/** The same from the input of `parse`. */
export function readParts({ cookie, params }: ParseInput): Incoming {
  const sent = typeof params === "string" ? new URLSearchParams(params) : (params ?? undefined);
  // By shape, because a test environment may have two classes of this name.
  const isQuery = !!sent && "sort" in sent;
  return {
    entry: "parse",
    args: undefined,
    request: undefined,
    exchange: undefined,
    url: undefined,
    header: cookie ?? "",
    query: isQuery ? sent : undefined,
    form: isQuery ? undefined : sent,
  };
}
