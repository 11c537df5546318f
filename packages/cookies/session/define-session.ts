import { CookieError } from "../error.js";
import type { Call } from "./request-session.js";
import { RequestSessions } from "./same-request.js";
import { compileSettings } from "./settings.js";
import type { Session, SessionDefinition, SessionOptions } from "./types.js";

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

type Args = Request | { request: Request };

function toCall(first: Args, wrap?: object, rest: unknown[] = []): Call {
  const args = "request" in first ? first : { request: first };
  return { request: args.request, args, wrap, given: { first, rest } };
}

/**
 * Defines a session that lives in an encrypted cookie, with nothing kept on the server.
 *
 * @example
 * const auth = defineSession<{ user?: string }>("auth", { secrets: [process.env.COOKIE_SECRET!] });
 * export const loader = auth.wrap((_args: { request: Request }, session) => session.data);
 */
export function defineSession<Data extends object = Record<string, unknown>, Input = Data>(
  name: string,
  options: SessionOptions<Data, Input>,
): SessionDefinition<SessionData<Data, Input>>;
export function defineSession(
  name: string,
  options: SessionOptions<object, unknown>,
): SessionDefinition<object> {
  const sessions = new RequestSessions(compileSettings(name, options));
  const context = {};

  /** The request that each context has served. */
  const served = new WeakMap<object, Request>();

  async function load(args: Args): Promise<Session<object>> {
    return sessions.load(toCall(args));
  }

  function wrap<Given extends Args, Result>(
    handler: (args: Given, session: Session<object>, ...rest: unknown[]) => Result,
  ): (args: Given, ...rest: unknown[]) => Promise<Awaited<Result>> {
    return async function wrapped(args, ...rest): Promise<Awaited<Result>> {
      return await sessions.run(toCall(args, wrapped, rest), (session) =>
        handler(args, session, ...rest),
      );
    };
  }

  const middleware: SessionDefinition<object>["middleware"] = async (args, next) => {
    if ((served.get(args.context) ?? args.request) !== args.request) {
      throw new CookieError(
        "invalid",
        `The middleware of the session "${name}" got one context for two requests, where a visitor could read another's session. Return a new RouterContextProvider from getLoadContext each time.`,
      );
    }
    served.set(args.context, args.request);
    const call = { ...toCall(args, middleware), isMiddleware: true };
    return await sessions.run(call, (session) => {
      args.context.set(context, session);
      return next();
    });
  };

  return { name, context, load, wrap, middleware };
}
