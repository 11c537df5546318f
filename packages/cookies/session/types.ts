import type { CookieOptions } from "../cookie/define-cookie.js";

/** The options of `defineSession`. `maxAge` is 30 days by default. */
export interface SessionOptions<Data, Input = Data>
  extends Omit<CookieOptions<Data, Input>, "secrets" | "encrypt"> {
  /** The secrets, each of 32 characters or more. The first one writes, and all of them read. */
  secrets: readonly string[];
  /**
   * With `true`, a visit renews the cookie once a tenth of its lifetime has passed. The default is
   * `false`.
   */
  rolling?: boolean | undefined;
  /** How many cookies the session may use, each for about 3,000 bytes of data. The default is 1. */
  chunks?: number | undefined;
}

/** Seconds, or `"browser"` for as long as the browser stays open. */
export type Keep = number | "browser";

/** One visitor's session during one request. */
export interface Session<Data = Record<string, unknown>> {
  /** What the session holds. Change it or replace it as a plain object, and the response saves it. */
  data: Data;
  /**
   * Ends the session for good, and empties `data`. What is put into `data` afterwards is a new session. It also
   * forgets the view of every state that has no scope, apart from its personal fields.
   */
  destroy(): void;
  /**
   * Gives this sign-in a lifetime in seconds in place of `maxAge`, or ends it with the browser. It
   * holds until `destroy`.
   */
  keep(lifetime: Keep): void;
  /** Leaves a message, as JSON, for a later request to `take`. It is no part of `data`. */
  flash(key: string, value: unknown): void;
  /**
   * Gives the message of this key to every handler of this request, and to no later request. A
   * prefetch gets nothing. Neither it nor a loader's redirect uses the message up.
   */
  take<Value = string>(key: string): Value | undefined;
  /**
   * Gives the headers of `init` with the Set-Cookie lines that save the session. Only a server
   * without a framework needs it, after `load`.
   */
  headers(init?: ResponseInit | ResponseInit["headers"]): Promise<Headers>;
}

/** What `defineSession` returns: an encrypted cookie that saves itself. */
export interface SessionDefinition<Data = Record<string, unknown>> {
  /** The name of the session's cookie. */
  readonly name: string;
  /**
   * Gives the request's session, or a new one if the cookie is absent or unreadable. All handlers of
   * a request get the same object. The response saves it, and is private.
   */
  load(request: Request | { request: Request }): Promise<Session<Data>>;
  /**
   * Gives a loader, an action or a request handler the session as its second argument. The
   * response saves it. An action that throws an error leaves `data` as the request brought it.
   */
  wrap<Args extends { request: Request }, Result, Rest extends unknown[] = []>(
    handler: (args: Args, session: Session<Data>, ...rest: Rest) => Result,
  ): (args: Args, ...rest: Rest) => Promise<Awaited<Result>>;
  /** Does the same for a handler that takes a `Request` as its first argument. */
  wrap<Result, Rest extends unknown[] = []>(
    handler: (request: Request, session: Session<Data>, ...rest: Rest) => Result,
  ): (request: Request, ...rest: Rest) => Promise<Awaited<Result>>;
  /** React Router middleware that puts the request's session into the context. */
  middleware<Result>(
    args: { request: Request; context: { set(key: object, value: unknown): void } },
    next: () => Promise<Result>,
  ): Promise<Result>;
  /** The key for `context.get()`, by which a handler behind `middleware` gets the session. */
  readonly context: { defaultValue?: Session<Data> };
}
