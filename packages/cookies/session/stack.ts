import type { Call } from "../calls/calls.js";
import { Reply } from "../reply/reply.js";
import { type Ending, initOf, isError } from "../reply/result.js";
import { ExchangeSessions } from "./exchange-sessions.js";
import type { Hold } from "./holds.js";
import type { RequestSession } from "./request-session.js";

// What every wrap does for the sessions of its request, whether it is a session's wrap or a state's.

/** What the outermost wrap of a stack is left to do for the wraps of sessions in it. */
class Unsettled {
  /** The wraps in the order in which they ended. A handler further out may have dropped their result. */
  readonly wraps: { session: RequestSession; hold: Hold; hasFailed: boolean }[] = [];
}

/** Leaves a session to the outermost wrap, which alone knows whether an error reaches the visitor. */
export function settleLater(session: RequestSession, hold: Hold, hasFailed: boolean): void {
  const { call } = hold;
  // A lone wrap that has succeeded has nothing left to do.
  if (hasFailed || call.outer || call.find(Unsettled))
    call.top.get(Unsettled).wraps.push({ session, hold, hasFailed });
}

/** Calls a wrap's handler, which gets `second` after its arguments. What it throws is given as a value. */
export async function runHandler(
  call: Call,
  second: object,
  handler: () => unknown,
): Promise<Ending> {
  call.beginHandler(second);
  try {
    return { result: await withOwnSessions(call, handler), isThrown: false };
  } catch (result) {
    return { result, isThrown: true };
  } finally {
    call.stage = "committing";
  }
}

/**
 * Notes the sessions that a handler has from the start. Until the handler first waits, `context.get` gives
 * it a `Session` object of its own, so that its changes can be told from those of other loaders.
 */
function withOwnSessions(call: Call, handler: () => unknown): unknown {
  const sessions = ExchangeSessions.of(call).filter(
    ({ middleware, holds }) => middleware || holds.ofSameHandler(call),
  );
  for (const { middleware, holds } of call.isMiddleware ? [] : sessions) {
    const hold = holds.add(call);
    middleware?.provide(hold);
  }
  try {
    return handler();
  } finally {
    for (const { middleware } of sessions) middleware?.provide(middleware.hold);
  }
}

/** Settles the sessions of a stack, once it is known how its outermost wrap ends. */
async function settle(call: Call, ending: Ending, { wraps }: Unsettled): Promise<Ending> {
  let { result } = ending;
  for (const { session, hold, hasFailed } of wraps) {
    if (hasFailed && isError(ending)) session.takeBack(hold);
    if (session.middleware) continue;
    await session.saveQuietly();
    if (!isError(ending)) result = session.addTo(result, call);
  }
  return { ...ending, result };
}

/**
 * After a redirect or an error status, the framework may send the headers of that result alone. So it must
 * carry what the other loaders write, also later.
 */
function carrySessions(call: Call, ending: Ending): unknown {
  const { result } = ending;
  if (isError(ending) || (initOf(result)?.status ?? 200) < 300) return result;
  const { exchange, args } = call;
  const sessions = ExchangeSessions.of(call);
  const mayBeJoined = exchange.running > 1 || (!!args.params && sessions.length > 0);
  if (!mayBeJoined || call.isMiddleware) return result;
  const reply = Reply.of(result, args);
  if (sessions.length) reply.keepHeadersOpen();
  exchange.get(ExchangeSessions).carryAll(call, reply);
  return reply.result;
}

/** Does the work of a wrap, and passes its result on in the way that the handler did. */
export async function runWrap(call: Call, work: () => Promise<Ending>): Promise<unknown> {
  try {
    let ending: Ending;
    try {
      ending = await work();
    } catch (result) {
      ending = { result, isThrown: true };
    }
    const left = call.find(Unsettled);
    if (left) ending = await settle(call, ending, left);
    const result = call.outer ? ending.result : carrySessions(call, ending);
    if (ending.isThrown) throw result;
    return result;
  } finally {
    call.end();
    if (!call.outer) for (const { holds } of ExchangeSessions.of(call)) holds.release(call);
  }
}
