import { Call, type CallArgs } from "../calls/calls.js";
import { CookieError } from "../error.js";
import { compileSettings } from "./settings.js";
import { runWrap } from "./stack.js";
import type { Session, SessionDefinition, SessionOptions } from "./types.js";
import { loadSession, withMiddleware, withSession } from "./wrap.js";

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

type Args = Request | { request: Request };

function argsOf(given: Args): CallArgs {
  return "request" in given ? given : { request: given };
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
  const settings = compileSettings(name, options);
  const context = {};

  /** The request that each context has served. */
  const served = new WeakMap<object, Request>();

  async function load(args: Args): Promise<Session<object>> {
    return loadSession(settings, new Call(args, argsOf(args), {}));
  }

  function wrap<Given extends Args, Result>(
    handler: (args: Given, session: Session<object>, ...rest: unknown[]) => Result,
  ): (args: Given, ...rest: unknown[]) => Promise<Awaited<Result>> {
    return async function wrapped(args, ...rest): Promise<Awaited<Result>> {
      const call = new Call(args, argsOf(args), { wrap: wrapped, rest });
      const run = (session: Session<object>): Result => handler(args, session, ...rest);
      return (await runWrap(call, () => withSession(settings, call, run))) as Awaited<Result>;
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
    const call = new Call(args, args, { wrap: middleware, isMiddleware: true });
    const provide = (session: Session<object>): void => args.context.set(context, session);
    const result = await runWrap(call, () => withMiddleware(settings, call, provide, next));
    return result as Awaited<ReturnType<typeof next>>;
  };

  return { name, context, load, wrap, middleware };
}
