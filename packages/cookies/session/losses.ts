import type { OpenSession } from "./open-session.js";
import type { Session } from "./types.js";

/** A change may follow an `await`, and no framework says when its request is over. */
const SECOND_LOOK_MS = 1000;

/** Calls `onUse` whenever the app reads a member of the session, as any change begins by doing. */
function observe(session: Session<object>, onUse: () => void): void {
  for (let [member, value] of Object.entries(session)) {
    Object.defineProperty(session, member, {
      get() {
        onUse();
        return value;
      },
      set(next) {
        onUse();
        value = next;
      },
    });
  }
}

/** Warns, once, of a write that one request cannot save. */
export class Losses {
  readonly #name: string;
  /** The sessions that `load` has handed out, and whether a wrap will still commit each. */
  #lent: Map<OpenSession, () => boolean> | undefined;
  #writer: object | undefined;
  #hasAnswered = false;
  #hasWarned = false;

  constructor(name: string) {
    this.#name = name;
  }

  #warn(advice: string): void {
    if (!this.#hasWarned) console.warn(`A change to the session "${this.#name}" ${advice}`);
    this.#hasWarned = true;
  }

  /** Two sessions that may be of one request each write the whole cookie. */
  noteWriter(writer: object): void {
    this.#writer ??= writer;
    if (writer === this.#writer) return;
    this.#warn(
      "may hide another: two calls have the same `params`, but are not surely of one request. Wrap each loader itself, or use the middleware. A server of your own must pass new `params` for each request.",
    );
  }

  noteLoad(open: OpenSession, willCommit: () => boolean): void {
    if (this.#lent?.has(open)) return;
    this.#lent ??= new Map();
    this.#lent.set(open, willCommit);
    if (this.#hasAnswered) this.#watch(open, willCommit);
  }

  noteAnswer(): void {
    if (this.#hasAnswered) return;
    this.#hasAnswered = true;
    for (const [open, willCommit] of this.#lent ?? []) this.#watch(open, willCommit);
  }

  #watch(open: OpenSession, willCommit: () => boolean): void {
    let isLooking = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const look = async (): Promise<void> => {
      if (isLooking) return;
      isLooking = true;
      // The change itself goes first, and a call of `headers()` right after it.
      await Promise.resolve().then();
      try {
        if (willCommit() || !open.isUnsaved()) return;
        this.#warn(
          "came after the request's wraps had answered, and is not saved unless its loader returns session.headers(). Wrap that loader, or use the middleware.",
        );
      } finally {
        isLooking = false;
      }
    };
    // Data that cannot be encoded is reported by the write, if there is one.
    const lookQuietly = (): Promise<void> => look().catch(() => {});
    observe(open.session, () => {
      if (willCommit()) return;
      lookQuietly();
      timer ??= setTimeout(lookQuietly, SECOND_LOOK_MS);
      timer.unref?.();
    });
  }
}
