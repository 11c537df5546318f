import type { Contents } from "../cookie/contents.js";
import type { Jar } from "../cookie/jar.js";
import { messageName, sealedName } from "../cookie/message-cookies.js";
import type { SignOuts } from "./sign-out.js";

/** What becomes of one message's cookie. */
interface Change {
  /** The value to store, or `undefined` to delete the cookie. */
  value: unknown;
  /** Stands for the handler that has taken the message. */
  taker?: object;
}

/** The changes by cookie name. A change makes a new map, so an earlier one is a checkpoint. */
export type MessageChanges = ReadonlyMap<string, Change>;

/**
 * The flash messages of one request. Each has a cookie of its own, so that a parallel request which
 * writes the data, or takes another message, cannot bring it back.
 */
export class Messages {
  changes: MessageChanges = new Map();
  readonly #session: string;
  readonly #jar: Jar;
  readonly #sent = new Map<string, unknown>();

  constructor(session: string, jar: Jar) {
    this.#session = session;
    this.#jar = jar;
  }

  /**
   * Reads the request's messages. One from before a sign-out is not deleted, since that could hit a
   * newer one that is on its way.
   */
  async open(contents: Contents<unknown, unknown>, signOuts: SignOuts): Promise<void> {
    for (const [cookie, texts] of this.#jar) {
      const name = sealedName(this.#session, cookie);
      if (!name) continue;
      const { live, hasEnded } = await signOuts.openLive(contents, name, texts);
      if (live || !hasEnded) this.#sent.set(name, live?.value);
    }
  }

  #change(names: string[], change: Change): void {
    const changes = new Map(this.changes);
    for (const name of names) {
      changes.set(name, change);
      if (this.#jar.has(`${name}~`)) changes.set(`${name}~`, { ...change, value: undefined });
    }
    this.changes = changes;
  }

  flash(key: string, value: unknown): void {
    this.#change([messageName(this.#session, key)], { value });
  }

  take(key: string, taker: object): unknown {
    const name = messageName(this.#session, key);
    const change = this.changes.get(name);
    const value = change ? change.value : this.#sent.get(name);
    const isThere = change ? value !== undefined : this.#sent.has(name);
    if (isThere) this.#change([name], { value: undefined, taker });
    return value;
  }

  clear(): void {
    this.#change([...this.#sent.keys(), ...this.changes.keys()], { value: undefined });
  }

  /** Goes back to a checkpoint for a handler that failed. What another has taken stays taken: it is shown. */
  restore(checkpoint: MessageChanges, failed: object): void {
    const isOthers = ({ taker }: Change): boolean => !!taker && taker !== failed;
    this.changes = new Map([
      ...checkpoint,
      ...[...this.changes].filter(([, own]) => isOthers(own)),
    ]);
  }
}
