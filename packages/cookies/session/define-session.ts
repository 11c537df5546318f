import { type CookieOptions, defineCookie } from "../cookie/define-cookie.js";
import { copyHeaders } from "../cookie/header.js";
import { validate } from "../cookie/schema.js";
import { platform } from "../platform/runtime.js";
import { type Codec, encodeValue, jsonCodec } from "../seal/codec.js";
import { attachCookie, isAnswer } from "./attach.js";

/** The options of `defineSession`. `maxAge` is 30 days by default. */
export interface SessionOptions<Data, Input = Data>
  extends Omit<CookieOptions<Data, Input>, "secrets" | "encrypt"> {
  /** Each of 32 characters or more. The first writes and all read. */
  secrets: readonly string[];
}

/** One visitor's session during one request. */
export interface Session<Data = Record<string, unknown>> {
  /** Change it as a plain object. */
  data: Data;
  /** Empties `data` and deletes the cookie. What is put into `data` afterwards is a new session. */
  destroy(): void;
  /** The given headers, with a Set-Cookie if `data` changed or its secret is old. */
  headers(init?: ResponseInit | HeadersInit): Promise<Headers>;
}

/** An encrypted cookie that saves itself. */
export interface SessionDefinition<Data = Record<string, unknown>> {
  readonly name: string;
  /** The request's session; a new one if the cookie is absent or unreadable. */
  load(request: Request): Promise<Session<Data>>;
  /**
   * Gives a loader, an action or a request handler the session as its second argument, and commits
   * it on whatever the handler returns or throws as an answer.
   */
  wrap<Args extends { request: Request }, Result, Rest extends unknown[] = []>(
    handler: (args: Args, session: Session<Data>, ...rest: Rest) => Result,
  ): (args: Args, ...rest: Rest) => Promise<Awaited<Result>>;
  wrap<Result, Rest extends unknown[] = []>(
    handler: (request: Request, session: Session<Data>, ...rest: Rest) => Result,
  ): (request: Request, ...rest: Rest) => Promise<Awaited<Result>>;
  /** React Router middleware that puts the session into the context and commits it. */
  middleware<Result>(
    args: { request: Request; context: { set(key: object, value: unknown): void } },
    next: () => Promise<Result>,
  ): Promise<Result>;
  /** The key for `context.get()` behind `middleware`. */
  readonly context: { defaultValue?: Session<Data> };
}

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

const THIRTY_DAYS = 30 * 24 * 60 * 60;

/** Keeps one visitor's changes out of a default that the schema hands to all. */
function copy<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copy) as Value;
  if (value instanceof Date || value instanceof Map || value instanceof Set) {
    return structuredClone(value);
  }
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) as Value;
}

function headersOf(init: ResponseInit | HeadersInit = {}): HeadersInit | undefined {
  const isInit = "headers" in init || "status" in init;
  return isInit ? (init as ResponseInit).headers : (init as HeadersInit);
}

/** Defines a session that lives in an encrypted cookie, with nothing kept on the server. */
export function defineSession<Data extends object = Record<string, unknown>, Input = Data>(
  name: string,
  options: SessionOptions<Data, Input>,
): SessionDefinition<SessionData<Data, Input>>;
export function defineSession(
  name: string,
  options: SessionOptions<object, unknown>,
): SessionDefinition<object> {
  const maxAge = options.maxAge ?? (options.expires ? undefined : THIRTY_DAYS);
  const cookie = defineCookie(name, { ...options, maxAge, encrypt: true });
  const codec: Codec = options.codec ?? jsonCodec;
  const context = {};
  /** The sessions that a wrap or the middleware is going to commit. */
  const active = new WeakMap<Request, Promise<Session<object>>>();

  function fingerprint(data: object): string {
    const encoded = encodeValue(codec, name, data);
    return typeof encoded === "string" ? encoded : platform.toBase64(encoded, "base64");
  }

  async function open(request: Request): Promise<Session<object>> {
    const result = await cookie.read(request);
    const fresh = await validate(options.schema, name, {}).catch(() => ({}));
    const found = result.ok && typeof result.value === "object" && result.value !== null;
    const data = copy(found ? result.value : fresh);
    const loaded = fingerprint(data);
    let mustWrite = found && result.stale;

    const session: Session<object> = {
      data,
      destroy() {
        session.data = copy(fresh);
        mustWrite = true;
      },
      async headers(init) {
        const headers = copyHeaders(headersOf(init));
        const current = fingerprint(session.data);
        if (current === loaded && !mustWrite) return headers;
        if (current === fingerprint(fresh)) cookie.delete(headers);
        else await cookie.set(headers, session.data);
        return headers;
      },
    };
    return session;
  }

  async function around<Result>(
    request: Request,
    run: (session: Session<object>) => Result,
  ): Promise<Awaited<Result>> {
    // The promise is shared, so that loaders which start together get one session.
    const outer = active.get(request);
    const opening = outer ?? open(request);
    active.set(request, opening);
    const session = await opening;

    async function commit<Answer>(answer: Answer): Promise<Answer> {
      if (outer && active.has(request)) return answer;
      active.delete(request);
      const line = (await session.headers()).get("Set-Cookie");
      return line ? attachCookie(answer, line) : answer;
    }

    let result: Awaited<Result>;
    try {
      result = await run(session);
    } catch (thrown) {
      if (isAnswer(thrown)) throw await commit(thrown);
      if (!outer) active.delete(request);
      throw thrown;
    }
    return await commit(result);
  }

  return {
    name,
    context,
    load: (request) => active.get(request) ?? open(request),
    wrap:
      <Input extends Request | { request: Request }, Result>(
        handler: (input: Input, session: Session<object>, ...rest: unknown[]) => Result,
      ) =>
      (input: Input, ...rest: unknown[]) =>
        around("request" in input ? input.request : (input as Request), (session) =>
          handler(input, session, ...rest),
        ),
    middleware: (args, next) =>
      around(args.request, (session) => {
        args.context.set(context, session);
        return next();
      }),
  };
}
