import { isPlainObject, isRecord } from "../objects.js";
import { copyHeaders } from "./headers.js";
import { addToJsonBody } from "./json-body.js";
import { canCopy, isData, isDeferred, isResponse, patternOf, type WithInit } from "./result.js";

export const JSON_TYPE = "application/json; charset=utf-8";

/** These describe the bytes of a body, and are wrong once it has changed. */
const OF_THE_BYTES = [
  "ETag",
  "Content-Length",
  "Content-Encoding",
  "Content-Digest",
  "Repr-Digest",
  "Digest",
  "Content-MD5",
];

/** A handler's arguments, which tell the framework apart. */
interface Args {
  request: Request;
}

/** The replies by their results, so that the wraps around one handler add to the same one. */
const replies = new WeakMap<object, Reply>();

function isJsonData({ status, headers, body }: Response): boolean {
  if (!body || status === 206 || headers.has("Content-Disposition")) return false;
  return /^application\/json\b/i.test(headers.get("Content-Type") ?? "");
}

/** A copy of an object with the members after its own. Other data has no place for them. */
function withMembers(data: unknown, members: object | undefined): unknown {
  if (!members || !isRecord(data) || data.toJSON) return data;
  // If the handler has handed a view over itself, its own member stays.
  const copy = Object.keys(members).some((name) => name in data)
    ? { ...data, ...members, ...data }
    : { ...data, ...members };
  return isPlainObject(data) ? copy : Object.setPrototypeOf(copy, Object.getPrototypeOf(data));
}

/**
 * The library's own copy of a handler's result. The app may keep its result for other visitors, so
 * cookies, headers and data are only ever added to this.
 */
export class Reply {
  /** What the framework gets. */
  result: unknown;
  readonly #request: Request;
  /** The plain data that the result carries as JSON, if the `Response` was made here. */
  #plain: unknown;

  /** The reply for a result, with these members added to its data if that is an object. */
  static async with(members: object | undefined, result: unknown, args: Args): Promise<Reply> {
    const isPlain = !isResponse(result) && !isData(result) && !isDeferred(result);
    if (isPlain && canCopy(result)) return Reply.of(withMembers(result, members), args);
    const reply = Reply.of(result, args);
    if (members && canCopy(result)) await reply.#add(members);
    return reply;
  }

  /** The reply that an inner wrap has made for this request, or else a new one. */
  static of(result: unknown, args: Args): Reply {
    const known = replies.get(result as object);
    return known && known.#request === args.request ? known : new Reply(result, args);
  }

  private constructor(result: unknown, args: Args) {
    this.#request = args.request;
    if (!canCopy(result)) this.result = result;
    else if (isResponse(result)) this.#copyResponse(result, result.body);
    else if (isData(result) || isDeferred(result)) this.#copyWithInit(result);
    else this.#carry(result, args);
  }

  /** Read it anew for each use: Hono's `Response` changes its `Headers` when its body is first read. */
  get headers(): Headers {
    const { result } = this;
    if (replies.get(result as object) !== this) return new Headers();
    return ((result as WithInit).init?.headers ?? (result as Response).headers) as Headers;
  }

  #use(result: object): void {
    this.result = result;
    replies.set(result, this);
  }

  #copyResponse(response: Response, body: BodyInit | null): void {
    const { status, statusText, webSocket } = response as Response & { webSocket?: object };
    const init = { status, statusText, webSocket, headers: copyHeaders(response.headers) };
    this.#use(new Response(body, init));
  }

  #copyWithInit(result: WithInit): void {
    const init = { ...result.init, headers: copyHeaders(result.init?.headers) };
    const own = { data: result.data, init };
    // A deferred result follows its promises in place, so the copy inherits that from it.
    if (isDeferred(result)) this.#use(Object.create(result, Object.getOwnPropertyDescriptors(own)));
    else this.#use({ type: "DataWithResponseInit", ...own });
  }

  /** Gives plain data a place for headers, in the form that this framework takes for the same data. */
  #carry(data: unknown, args: Args): void {
    const hasPattern = patternOf(args) !== undefined;
    // React Router sends a resource route's string as it is, and reads a text back as that string.
    if (hasPattern && typeof data === "string") this.#use(new Response(data));
    // It copies the headers of an action's data() before the loaders run, which may yet change them.
    else if (hasPattern && args.request.method === "GET") this.#copyWithInit({ data });
    else this.#carryAsJson(data, new Headers());
  }

  /**
   * Remix without single fetch does not unwrap `data()`. Every mode takes a JSON response, and those
   * that keep Dates and promises get them by calling its `json()`.
   */
  #carryAsJson(data: unknown, headers: Headers): void {
    let body: string;
    try {
      body = JSON.stringify(data) ?? "null";
    } catch {
      // The data has a bigint or a cycle, which only the modes that unwrap data() can send.
      this.#copyWithInit({ data, init: { headers } });
      return;
    }
    headers.set("Content-Type", JSON_TYPE);
    const response = new Response(body, { headers });
    // The class without a static json() is Remix's own, for the mode in which all data is JSON.
    if ("json" in Response) Object.defineProperty(response, "json", { value: async () => data });
    this.#plain = data;
    this.#use(response);
  }

  async #add(members: object): Promise<void> {
    const { result } = this;
    if (!isResponse(result)) {
      (result as WithInit).data = withMembers((result as WithInit).data, members);
    } else if (this.#plain !== undefined) {
      this.#carryAsJson(withMembers(this.#plain, members), copyHeaders(this.headers));
    } else if (isJsonData(result)) {
      const { body, isObject } = await addToJsonBody(result.body!, members);
      this.#copyResponse(result, body);
      if (isObject) for (const name of OF_THE_BYTES) this.headers.delete(name);
    }
  }
}
