import type { Contents } from "../cookie/contents.js";
import type { Jar } from "../cookie/jar.js";
import { messageName, sealedName } from "../cookie/message-cookies.js";
import type { SignOuts } from "./sign-out.js";

/** One change to a message's cookie. */
export interface MessageChange {
  name: string;
  /** The value to store, or `undefined` to delete the cookie. */
  value: unknown;
  /** Stands for the handler that has made the change. A sign-out has none, and is never undone. */
  author?: object;
  isTaken?: boolean;
}

/**
 * The flash messages of one request. Each has a cookie of its own, so that a parallel request which
 * writes the data, or takes another message, cannot bring it back.
 */
export class Messages {
  /** The changes in their order. Each makes a new list, so an earlier list is a checkpoint. */
  changes: readonly MessageChange[] = [];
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

  flash(key: string, value: unknown, author: object): void {
    this.apply([{ name: messageName(this.#session, key), value, author }]);
  }

  take(key: string, author: object): unknown {
    const name = messageName(this.#session, key);
    const change = this.changes.findLast((one) => one.name === name);
    const value = change ? change.value : this.#sent.get(name);
    const isThere = change ? value !== undefined : this.#sent.has(name);
    if (isThere) this.apply([{ name, value: undefined, author, isTaken: true }]);
    return value;
  }

  /** Whether a cookie is that of a message which has been taken. */
  isTaken(cookie: string): boolean {
    const name = sealedName(this.#session, cookie);
    return !!this.changes.findLast((change) => change.name === name)?.isTaken;
  }

  clear(): void {
    const names = new Set([...this.#sent.keys(), ...this.changes.map(({ name }) => name)]);
    this.apply([...names].map((name) => ({ name, value: undefined })));
  }

  /** Undoes those of the changes since a checkpoint that pass a test, and gives them. */
  undo(
    checkpoint: readonly MessageChange[],
    test: (change: MessageChange) => boolean,
  ): MessageChange[] {
    const undone = this.changes.filter(
      (change) => change.author && !checkpoint.includes(change) && test(change),
    );
    if (undone.length) this.changes = this.changes.filter((change) => !undone.includes(change));
    return undone;
  }

  apply(changes: MessageChange[]): void {
    if (changes.length) this.changes = [...this.changes, ...changes];
  }

  /** What each changed cookie is to hold. `undefined` deletes it. */
  toStore(): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const { name, value } of this.changes) {
      values.set(name, value);
      if (this.#jar.has(`${name}~`)) values.set(`${name}~`, undefined);
    }
    return values;
  }
}
