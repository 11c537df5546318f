import { isAnswer } from "./attach.js";
import { type Exchange, Exchanges } from "./exchange.js";
import type { Arrival } from "./same-request.js";
import { compileSettings } from "./settings.js";
import { Strays } from "./strays.js";
import type { Session, SessionDefinition, SessionOptions } from "./types.js";

/** A new session is empty, so required members are absent unless the schema has defaults for all. */
type SessionData<Data, Input> = Record<never, never> extends Input ? Data : Partial<Data>;

type Input = Request | { request: Request; params?: object; context?: unknown };

function toArrival(input: Input, caller?: object): Arrival {
  if (!("request" in input)) return { request: input, caller };
  const { request, params, context } = input;
  return { request, params: params ?? undefined, context, caller };
}

/** Commits on what a handler returns, or throws as an answer. */
async function commitAround<Result>(
  exchange: Exchange,
  run: () => Result,
  isLeftToAnother: () => boolean,
): Promise<Awaited<Result>> {
  let result: Awaited<Result>;
  try {
    result = await run();
  } catch (thrown) {
    throw isAnswer(thrown) && !isLeftToAnother() ? await exchange.commit(thrown) : thrown;
  }
  return isLeftToAnother() ? result : await exchange.commit(result);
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

  function load(input: Input): Promise<Session<object>> {
    const arrival = toArrival(input);
    return exchanges.within(arrival, async (exchange) => {
      const open = await exchange.opening;
      if (!exchange.running) strays.note(arrival.request, open);
      return open.session;
    });
  }

  function wrap<Args extends Input, Result>(
    handler: (input: Args, session: Session<object>, ...rest: unknown[]) => Result,
  ): (input: Args, ...rest: unknown[]) => Promise<Awaited<Result>> {
    const wrapped = (input: Args, ...rest: unknown[]): Promise<Awaited<Result>> =>
      exchanges.within(
        toArrival(input, wrapped),
        async (exchange, isInner): Promise<Awaited<Result>> => {
          const { session } = await exchange.opening;
          const run = (): Result => handler(input, session, ...rest);
          return await commitAround(exchange, run, () => exchange.hasMiddleware || isInner());
        },
      );
    return wrapped;
  }

  const middleware: SessionDefinition<object>["middleware"] = (args, next) =>
    exchanges.within(toArrival(args, middleware), async (exchange) => {
      args.context.set(context, (await exchange.opening).session);
      if (exchange.hasMiddleware) return next();
      exchange.hasMiddleware = true;
      try {
        return await commitAround(
          exchange,
          () => strays.watch(args.request, next),
          () => false,
        );
      } finally {
        exchange.hasMiddleware = false;
      }
    });

  return { name, context, load, wrap, middleware };
}
