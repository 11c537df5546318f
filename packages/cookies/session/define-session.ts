import { type Awaitable, after } from "../awaitable.js";
import { CookieError } from "../error.js";
import { initOf } from "../reply.js";
import { type Call, type Input, toCall } from "./call.js";
import type { Exchange } from "./exchange.js";
import { Exchanges } from "./same-request.js";
import { compileSettings } from "./settings.js";
import { Strays } from "./strays.js";
import type { Session, SessionDefinition, SessionOptions } from "./types.js";

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

/**
 * Runs a handler, and commits on what it returns or throws as an answer. The middleware commits for
 * all behind it. Plain data stays plain for a wrap around this call, which commits later.
 */
async function commitAround<Result>(
  exchange: Exchange,
  call: Call,
  run: (session: Session<object>) => Result,
): Promise<Awaited<Result>> {
  const around = [...exchange.running].filter(
    (other) => other.hasBegun && (other.isMiddleware || other.request === call.request),
  );
  const commit = <Answer>(answer: Answer): Awaitable<Answer> =>
    around.some((other) => exchange.running.has(other) && (other.isMiddleware || !initOf(answer)))
      ? answer
      : exchange.commit(answer, call);

  const { session } = await exchange.opening;
  call.hasBegun = true;
  let result: Awaited<Result>;
  try {
    result = await run(session);
  } catch (thrown) {
    throw initOf(thrown) ? await commit(thrown) : thrown;
  }
  return await commit(result);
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
  const exchanges = new Exchanges(compileSettings(name, options));
  const strays = new Strays(name);
  const context = {};

  /** The request that each context has served. */
  const served = new WeakMap<object, Request>();

  async function load(input: Input): Promise<Session<object>> {
    const call = toCall(input);
    return after(exchanges.find(call), async (exchange) => {
      const open = await exchange.opening;
      const { running, losses } = exchange;
      if (!running.size) strays.note(call.request, open);
      if (call.params) losses.noteLoad(open, () => running.size > 0);
      return open.session;
    });
  }

  function wrap<Args extends Input, Result>(
    handler: (input: Args, session: Session<object>, ...rest: unknown[]) => Result,
  ): (input: Args, ...rest: unknown[]) => Promise<Awaited<Result>> {
    return async function wrapped(input, ...rest): Promise<Awaited<Result>> {
      const call = toCall(input, wrapped);
      return await exchanges.run(call, (exchange) =>
        commitAround(exchange, call, (session) => handler(input, session, ...rest)),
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
    return exchanges.run(call, (exchange) =>
      commitAround(exchange, call, (session) => {
        args.context.set(context, session);
        return strays.watch(args.request, next);
      }),
    );
  };

  return { name, context, load, wrap, middleware };
}
