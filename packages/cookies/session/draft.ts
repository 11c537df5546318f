import { deepCopy } from "../objects.js";
import type { Defaults } from "./defaults.js";
import type { MessageChange, Messages } from "./messages.js";
import type { Opened } from "./open.js";
import { preserve } from "./preserve.js";
import type { SignOuts } from "./sign-out.js";
import type { Keep } from "./types.js";

/** The session's data and lifetime at one moment. */
export interface SavedData {
  putBack(): void;
  description: string | undefined;
  stamp: number;
}

/** The session as it was when a handler began. */
export interface Checkpoint {
  saved: SavedData;
  messages: readonly MessageChange[];
}

/** The session as the handlers of one request have changed it so far. */
export class Draft {
  readonly opened: Opened;
  readonly signOuts: SignOuts;
  readonly messages: Messages;
  /** `data` is what the handlers see as `session.data`. They may put an object of their own there. */
  readonly current: { data: object; keep: Keep | undefined };
  readonly #defaults: Defaults;
  /** The checkpoints that may still be restored, the oldest first. */
  #checkpoints: Checkpoint[] = [];

  constructor(opened: Opened, defaults: Defaults) {
    this.opened = opened;
    this.signOuts = opened.signOuts;
    this.messages = opened.messages;
    this.current = { data: deepCopy(opened.data), keep: opened.keep };
    this.#defaults = defaults;
  }

  get isDestroyed(): boolean {
    return this.signOuts.made !== undefined;
  }

  destroy(): void {
    this.signOuts.add();
    this.#clear();
  }

  #clear(): void {
    Object.assign(this.current, { data: deepCopy(this.opened.empty), keep: undefined });
    this.messages.clear();
  }

  /** A text that is equal for any two drafts that would be stored alike. It throws if this one cannot be. */
  describe(): string {
    return `${this.current.keep} ${this.#defaults.fingerprint(this.current.data)}`;
  }

  #tryToDescribe(): string | undefined {
    try {
      return this.describe();
    } catch {
      // The fault shows when the session is committed.
      return undefined;
    }
  }

  saveData(): SavedData {
    const { stamp } = this.signOuts;
    return { putBack: preserve(this.current), description: this.#tryToDescribe(), stamp };
  }

  checkpoint(): Checkpoint {
    const checkpoint = { saved: this.saveData(), messages: this.messages.changes };
    this.#checkpoints.push(checkpoint);
    return checkpoint;
  }

  release(checkpoint: Checkpoint | undefined): void {
    this.#checkpoints = this.#checkpoints.filter((other) => other !== checkpoint);
  }

  hasChangedSince({ saved }: Checkpoint): boolean {
    return saved.stamp !== this.signOuts.stamp || saved.description !== this.#tryToDescribe();
  }

  /** Makes the data what it was at a checkpoint, or `saved` in its place. A sign-out since then stays. */
  restoreData(checkpoint: Checkpoint, saved = checkpoint.saved): void {
    if (saved.stamp !== this.signOuts.stamp) this.#clear();
    else if (saved.description !== this.#tryToDescribe()) saved.putBack();
    // A handler that began later must not bring the changes back when it fails too.
    const later = this.#checkpoints.slice(this.#checkpoints.indexOf(checkpoint) + 1);
    const now = later.length ? this.saveData() : saved;
    for (const other of later) other.saved = now;
  }
}
