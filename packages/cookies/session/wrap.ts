import type { Call } from "../calls/calls.js";
import { type Ending, isError } from "../reply/result.js";
import { ExchangeSessions } from "./exchange-sessions.js";
import type { Hold } from "./holds.js";
import { type OnWrite, RequestSession } from "./request-session.js";
import type { Settings } from "./settings.js";
import { runHandler, settleLater } from "./stack.js";
import type { Session } from "./types.js";

// A session's way through a request: open it or join it, run the handler, and commit.

function join(settings: Settings, call: Call): Promise<RequestSession> {
  const open = (onWrite?: OnWrite): RequestSession =>
    new RequestSession(settings, call.request, onWrite);
  return call.exchange.get(ExchangeSessions).join(settings, call, open);
}

/** A session's `load`, which commits nothing by itself. */
export async function loadSession(settings: Settings, call: Call): Promise<Session<object>> {
  try {
    const session = call.isAlone
      ? new RequestSession(settings, call.request)
      : await join(settings, call);
    await session.opening;
    return session.holds.add(call).session;
  } finally {
    call.end();
  }
}

/** A session's `wrap`. */
export async function withSession(
  settings: Settings,
  call: Call,
  handler: (session: Session<object>) => unknown,
): Promise<Ending> {
  const session = await join(settings, call);
  const hold = session.holds.add(call);
  return commit(session, hold, await runHandler(call, hold.session, () => handler(hold.session)));
}

/** A session's `middleware`. `provide` puts a `Session` object into the router's context. */
export async function withMiddleware(
  settings: Settings,
  call: Call,
  provide: (session: Session<object>) => void,
  next: () => unknown,
): Promise<Ending> {
  const session = await join(settings, call);
  const hold = session.holds.add(call);
  // A parent route may have the middleware too, and then commits for both.
  const outer = session.middleware;
  session.middleware ??= { hold, provide: (own) => provide(own.session) };
  provide(session.middleware.hold.session);
  const ending = await runHandler(call, hold.session, next);
  session.middleware = outer;
  return commit(session, hold, ending);
}

/** Saves the session on a handler's result, unless the middleware does that for all handlers. */
async function commit(session: RequestSession, hold: Hold, ending: Ending): Promise<Ending> {
  const { call } = hold;
  if (session.middleware && !isError(ending)) return ending;
  settleLater(session, hold, isError(ending));
  if (isError(ending)) {
    // A handler further out may catch the error. Until that is known, no other handler's write is undone.
    session.undoOwn(hold);
    return ending;
  }
  await session.save();
  return { ...ending, result: session.addTo(ending.result, call) };
}
