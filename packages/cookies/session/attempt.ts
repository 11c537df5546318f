import type { Checkpoint, RequestSession } from "./request-session.js";
import type { Settings } from "./settings.js";
import type { Session } from "./types.js";

// The wraps around one handler find each other by the very object of its arguments, or by a view or a
// session among the further arguments. The `Request` does not tell, since parallel loaders may share it.

/** A request's session as one handler has it. */
export interface Use {
  shared: RequestSession;
  session: Session<object>;
}

const attempts = new WeakMap<object, Attempt>();
const uses = new WeakMap<object, Use[]>();

/**
 * Notes that a handler with these arguments has a session, for an attempt that runs or begins later.
 * Gives the function to call when that handler has ended.
 */
export function noteUse(args: object, rest: unknown[], use: Use): () => void {
  Attempt.around(args, rest)?.include(use);
  const signs = [args, use.session];
  for (const key of signs) uses.set(key, [...(uses.get(key) ?? []), use]);
  return () => {
    for (const key of signs) {
      const others = uses.get(key)!.filter((other) => other !== use);
      if (others.length) uses.set(key, others);
      else uses.delete(key);
    }
  };
}

/** The run of a handler that may be started over, with its sessions as they were when it began. */
export class Attempt {
  isRunning = true;
  readonly #signs: object[] = [];
  readonly #starts: (Use & { checkpoint: Checkpoint })[] = [];

  /** The attempt in which a handler with these arguments is called, if there is one. */
  static around(args: object, rest: unknown[]): Attempt | undefined {
    return attempts.get(args) ?? rest.map((key) => attempts.get(key as object)).find(Boolean);
  }

  constructor(args: object, rest: unknown[]) {
    this.recognize(args);
    for (const key of [args, ...rest]) {
      for (const use of uses.get(key as object) ?? []) this.include(use);
    }
  }

  /** Makes an object a sign of this attempt, for a wrap further in that gets it as an argument. */
  recognize(key: object): void {
    attempts.set(key, this);
    this.#signs.push(key);
  }

  include(use: Use): void {
    if (!this.sessionOf(use.shared.settings))
      this.#starts.push({ ...use, checkpoint: use.shared.checkpoint() });
  }

  /** The session of this definition that the handler has used, so that a second run gets the same one. */
  sessionOf(settings: Settings): RequestSession | undefined {
    return this.#starts.find(({ shared }) => shared.settings === settings)?.shared;
  }

  /** Takes the sessions back to where they began. Gives a function that returns them to where they are now. */
  async startOver(): Promise<() => Promise<void>> {
    const now = this.#starts.map(({ shared }) => shared.checkpoint());
    await this.#restore([]);
    return () => this.#restore(now);
  }

  async #restore(checkpoints: Checkpoint[]): Promise<void> {
    for (const [index, { shared, session, checkpoint }] of this.#starts.entries()) {
      shared.restore(checkpoints[index] ?? checkpoint, session);
      // This brings the replies of other loaders up to date. A fault shows when the session is committed.
      await shared.save().catch(() => {});
    }
  }

  end(): void {
    this.isRunning = false;
    for (const key of this.#signs) if (attempts.get(key) === this) attempts.delete(key);
  }
}
