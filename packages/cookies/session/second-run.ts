import type { Call } from "../calls/calls.js";
import type { SavedData } from "./draft.js";
import { ExchangeSessions } from "./exchange-sessions.js";
import type { Hold } from "./holds.js";
import type { MessageChange } from "./messages.js";
import type { RequestSession } from "./request-session.js";

/** A session that a handler has had, and that handler's first hold on it. */
interface Use {
  session: RequestSession;
  hold: Hold;
}

/** What the first run had made of a session. */
interface SetAside extends Use {
  data: SavedData;
  own: MessageChange[];
  /** The messages that were taken through a `Session` object which any handler may have used. */
  anybodys: MessageChange[];
}

function usesOf(call: Call): Use[] {
  return ExchangeSessions.of(call).flatMap((session) => {
    const hold = session.holds.all.find((one) => one.checkpoint && one.call.isWithin(call));
    return hold ? [{ session, hold }] : [];
  });
}

function setAside(use: Use): SetAside {
  const { session, hold } = use;
  const { draft, middleware } = session;
  const data = draft.saveData();
  const own = session.undoOwnMessages(hold);
  const anybodys = draft.messages.undo(
    hold.checkpoint!.messages,
    ({ author, isTaken }) => !!isTaken && author === middleware?.hold.author,
  );
  draft.restoreData(hold.checkpoint!);
  return { ...use, data, own, anybodys };
}

/** A loader's second run, as far as its sessions are concerned. They start it as they started the first. */
export class SecondRun {
  readonly #call: Call;
  readonly #first: SetAside[];

  /** Begins the second run of a wrap's handler, unless that could undo a sign-out or another handler's write. */
  static begin(call: Call): SecondRun | undefined {
    const uses = usesOf(call);
    const isSure = ({ session, hold }: Use): boolean =>
      !session.draft.isDestroyed && session.holds.isSure(hold, call);
    return uses.every(isSure) ? new SecondRun(call, uses.map(setAside)) : undefined;
  }

  private constructor(call: Call, first: SetAside[]) {
    this.#call = call;
    this.#first = first;
  }

  /** Ends the run. If it has failed, the sessions become what the first run left, as far as that is sure. */
  async end(hasFailed: boolean): Promise<void> {
    for (const { session, hold } of usesOf(this.#call)) {
      const first = this.#first.find((one) => one.session === session);
      if (hasFailed) {
        session.undoOwnMessages(hold);
        session.draft.messages.apply(first?.own ?? []);
        if (session.holds.isSure(hold, this.#call))
          session.draft.restoreData(hold.checkpoint!, first?.data);
      }
      // Another loader may be showing these.
      session.draft.messages.apply(first?.anybodys ?? []);
      await session.saveQuietly();
    }
  }
}
