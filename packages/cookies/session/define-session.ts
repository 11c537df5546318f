import { findExchange, type HandlerArgs, inExchange } from "../exchange/exchange.js";
import { endAs, endingOf, isError } from "../reply/result.js";
import { RequestSession } from "./request-session.js";
import { compileSettings } from "./settings.js";
import type { Session, SessionDefinition, SessionOptions } from "./types.js";

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

type Args = Request | { request: Request };

function argsOf(given: Args): HandlerArgs {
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

  async function load(given: Args): Promise<Session<object>> {
    const args = argsOf(given);
    const exchange = findExchange(args);
    if (!exchange) return new RequestSession(settings, args.request).opening;
    const session = RequestSession.in(exchange, settings, given);
    // The caller may be a promise that is streamed, and read the session only after the headers have left.
    session.onRead();
    return session.opening;
  }

  function wrap<Given extends Args, Result>(
    handler: (args: Given, session: Session<object>, ...rest: unknown[]) => Result,
  ): (args: Given, ...rest: unknown[]) => Promise<Awaited<Result>> {
    return async (given, ...rest): Promise<Awaited<Result>> => {
      const result = await inExchange(argsOf(given), async (exchange) => {
        const session = RequestSession.in(exchange, settings, given);
        const opened = await session.opening;
        const ending = await endingOf(() => handler(given, opened, ...rest));
        if (!isError(ending)) await session.save();
        return endAs(ending);
      });
      return result as Awaited<Result>;
    };
  }

  const middleware: SessionDefinition<object>["middleware"] = async (args, next) => {
    const result = await inExchange(args, async (exchange) => {
      const session = RequestSession.in(exchange, settings, args);
      session.isInContext = true;
      args.context.set(context, await session.opening);
      const response = await next();
      // The error page of a handler that has been told must not be replaced by a second one.
      if (!session.hasFailed) await session.save();
      return response;
    });
    return result as Awaited<ReturnType<typeof next>>;
  };

  return { name, context, load, wrap, middleware };
}
