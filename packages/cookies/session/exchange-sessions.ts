import { type Call, Sharing } from "../calls/calls.js";
import type { Reply } from "../reply/reply.js";
import type { OnWrite, RequestSession } from "./request-session.js";
import type { Settings } from "./settings.js";

/** The sessions of one definition in an exchange. There is only one, unless its calls may be two visitors'. */
class OfDefinition extends Sharing<RequestSession> {
  #writer: RequestSession | undefined;
  #hasWarned = false;

  /** Warns if two sessions write, since each writes the whole cookie. */
  noteWrite(writer: RequestSession, name: string): void {
    this.#writer ??= writer;
    if (writer === this.#writer || this.isConstant || this.#hasWarned) return;
    this.#hasWarned = true;
    console.warn(
      `A change to the session "${name}" may hide another: two calls have the same \`params\`, but are not surely of one request. Wrap each loader itself, or use the middleware. A server of your own must pass new \`params\` for each request.`,
    );
  }
}

/** The most replies that are kept for a session that has yet to open. A page has fewer loaders. */
const MAX_WAITING = 32;

/** The sessions that the calls of one exchange have opened. */
export class ExchangeSessions {
  readonly #byDefinition = new Map<Settings, OfDefinition>();
  #waiting: { call: Call; reply: Reply }[] = [];

  /** The open sessions of the request that a call belongs to, whether or not the call has asked for them. */
  static of(call: Call): RequestSession[] {
    const sessions = call.exchange.find(ExchangeSessions);
    if (!sessions) return [];
    const found = new Set<RequestSession>();
    for (const sharing of sessions.#byDefinition.values()) {
      // A wrap further out may have had another `Request`.
      for (let own: Call | undefined = call; own; own = own.outer) {
        const session = sharing.find(own);
        if (session?.isOpen) found.add(session);
      }
    }
    return [...found];
  }

  /**
   * Gives a call the session that its request has already, or else a new one from `open`. That is a parameter
   * so that an app with only a state bundles no code of a session.
   */
  async join(
    settings: Settings,
    call: Call,
    open: (onWrite?: OnWrite) => RequestSession,
  ): Promise<RequestSession> {
    const sharing = this.#byDefinition.get(settings) ?? new OfDefinition();
    this.#byDefinition.set(settings, sharing);
    const onWrite =
      call.args.params && ((writer: RequestSession) => sharing.noteWrite(writer, settings.name));
    const session = await sharing.join(call, () => open(onWrite));
    await session.opening;
    for (const { call: ended, reply } of this.#waiting)
      if (ended.wave === call.wave && sharing.find(ended) === session) session.carry(reply, ended);
    return session;
  }

  /** Makes a call's reply carry every session of its request, also one that opens later. */
  carryAll(call: Call, reply: Reply): void {
    for (const session of ExchangeSessions.of(call))
      if (!session.middleware) session.carry(reply, call);
    this.#waiting = [...this.#waiting.slice(1 - MAX_WAITING), { call, reply }];
  }
}
