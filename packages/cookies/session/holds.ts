import type { Call } from "../calls/calls.js";
import type { Checkpoint, Draft } from "./draft.js";
import { type Author, Handle } from "./handle.js";
import type { Session } from "./types.js";

/** One call's use of a session. */
export interface Hold {
  call: Call;
  author: Author;
  session: Session<object>;
  /** The session as the call found it. A `load` outside any wrap has none, as nothing would undo it. */
  checkpoint: Checkpoint | undefined;
  /** The holds whose handlers had ended by then. */
  earlier: Hold[];
}

/** When a `load` outside any wrap lets go of the session is not known. */
function hasEnded({ call }: Hold): boolean {
  return (call.wrap ? call : call.outer)?.stage === "ended";
}

/** Whether a `load` has only a `Request`, which does not tell which of the running wraps it is in. */
function isLoose({ wrap, outer, args }: Call): boolean {
  return !wrap && !outer && !args.params;
}

/** The object by which the calls of one handler get the same `Session` object. */
function keyOf(call: Call): object {
  return (isLoose(call) ? (call.enclosing.at(-1) ?? call) : call).top.given;
}

/** Knows which handlers have one session in their hands, and so who can have changed it. */
export class Holds {
  readonly all: Hold[] = [];
  readonly #draft: Draft;
  readonly #headers: Session["headers"];

  constructor(draft: Draft, headers: Session["headers"]) {
    this.#draft = draft;
    this.#headers = headers;
  }

  /** The first hold of the handler that makes this call, if it has had the session before. */
  ofSameHandler(call: Call): Hold | undefined {
    const key = keyOf(call);
    return this.all.find((hold) => !isLoose(hold.call) && hold.call.top.given === key);
  }

  /** Gives a call the session, unless it has it already. */
  add(call: Call): Hold {
    const known = this.all.find((hold) => hold.call === call);
    if (known) return known;
    const [draft, same] = [this.#draft, this.ofSameHandler(call)];
    const { request } = call;
    const author = same?.author ?? { draft, request, hasData: false, headers: this.#headers };
    const hold = {
      call,
      author,
      session: same?.session ?? new Handle(author),
      checkpoint: call.wrap || call.outer ? draft.checkpoint() : undefined,
      earlier: this.all.filter(hasEnded),
    };
    this.all.push(hold);
    return hold;
  }

  /** Lets go of the checkpoints of a stack that has ended, so that they need not live as long as `params`. */
  release(top: Call): void {
    for (const hold of this.all) {
      if (hold.call.top !== top || hold.call.stage !== "ended") continue;
      this.#draft.release(hold.checkpoint);
      hold.checkpoint = undefined;
    }
  }

  /** Whether the data is as `hold` found it, or only the handler of `call` can have changed it since. */
  isSure(hold: Hold, call: Call): boolean {
    // The middleware is in no handler's stack, so whoever uses its `Session` object is a rival.
    const isOwn = (other: Hold): boolean =>
      other.call.wrap
        ? other.call.isWithin(call) || call.isWithin(other.call)
        : other.author === hold.author && !isLoose(other.call);
    const isRival = (other: Hold): boolean =>
      other.author.hasData && !hold.earlier.includes(other) && !isOwn(other);
    return !this.all.some(isRival) || !this.#draft.hasChangedSince(hold.checkpoint!);
  }
}
