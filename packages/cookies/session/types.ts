import type { CookieOptions } from "../cookie/define-cookie.js";

/** The options of `defineSession`. `maxAge` is 30 days by default. */
export interface SessionOptions<Data, Input = Data>
  extends Omit<CookieOptions<Data, Input>, "secrets" | "encrypt"> {
  /** Each of 32 characters or more. The first writes and all read. */
  secrets: readonly string[];
  /** Renews the cookie once a tenth of its lifetime has passed. */
  rolling?: boolean;
  /** How many cookies the session may use; 1 by default. */
  chunks?: number;
}

/** Seconds, or `"browser"` for as long as the browser stays open. */
export type Keep = number | "browser";

/** One visitor's session during one request. */
export interface Session<Data = Record<string, unknown>> {
  /** Change it as a plain object. */
  data: Data;
  /** Ends the session for good, and empties `data`. What is put into `data` afterwards is a new session. */
  destroy(): void;
  /** This sign-in's lifetime in place of `maxAge`. It lasts through later writes, until `destroy`. */
  keep(lifetime: Keep): void;
  /** Leaves a message for `take`, as JSON. It is no part of `data`. */
  flash(key: string, value: unknown): void;
  /** Gives a message once, and then `undefined`. A prefetch gets nothing, and leaves it. */
  take<Value = string>(key: string): Value | undefined;
  /** The given headers, with a Set-Cookie for what has changed or needs renewing. */
  headers(init?: ResponseInit | HeadersInit): Promise<Headers>;
}

/** An encrypted cookie that saves itself. */
export interface SessionDefinition<Data = Record<string, unknown>> {
  readonly name: string;
  /**
   * The request's session; a new one if the cookie is absent or unreadable. With a loader's
   * arguments, it is the one that the request's wraps and middleware have.
   */
  load(request: Request | { request: Request }): Promise<Session<Data>>;
  /**
   * Gives a loader, an action or a request handler the session as its second argument, and commits
   * it on whatever the handler returns or throws as a response. A thrown error saves nothing.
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
