import type { Contents } from "../cookie/contents.js";
import type { Jar } from "../cookie/jar.js";
import { messageName, sealedName } from "../cookie/personal.js";
import type { SignOuts } from "./sign-out.js";

/** Messages by the names of their cookies. `undefined` stands for a cookie that is to be deleted. */
export type MessageValues = Map<string, unknown>;

/**
 * The flash messages of one request. Each has a cookie of its own, so that a parallel request which
 * writes the data, or takes another message, cannot bring it back.
 */
export class Messages {
  /** Grows with each change. */
  version = 0;
  readonly #session: string;
  readonly #jar: Jar;
  /** What the request has brought, and what its handlers have written over that. */
  readonly #sent: MessageValues = new Map();
  #written: MessageValues = new Map();
  /** What `take` has given, which it goes on giving. */
  readonly #taken: MessageValues = new Map();
  /** The cookies that still hold a message which has been taken. */
  readonly #shown = new Set<string>();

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

  flash(key: string, value: unknown): void {
    const name = messageName(this.#session, key);
    this.#written.set(name, value);
    this.#shown.delete(name);
    this.version++;
  }

  take(key: string): unknown {
    const name = messageName(this.#session, key);
    if (this.#taken.has(name)) return this.#taken.get(name);
    const holder = this.#written.has(name) ? this.#written : this.#sent;
    this.#taken.set(name, holder.get(name));
    if (holder.has(name)) {
      this.#shown.add(name);
      this.version++;
    }
    return holder.get(name);
  }

  clear(): void {
    this.#taken.clear();
    this.#shown.clear();
    for (const name of [...this.#sent.keys(), ...this.#written.keys()])
      this.#written.set(name, undefined);
    this.version++;
  }

  /** Gives a copy of what the handlers have written, for `goBackTo`. */
  copyWritten(): MessageValues {
    return new Map(this.#written);
  }

  goBackTo(written: MessageValues): void {
    this.#written = new Map(written);
    this.version++;
  }

  /** What each changed cookie is to hold. A response that is not `shown` uses up no message. */
  toStore(isShown: boolean): MessageValues {
    const values = this.copyWritten();
    if (isShown) for (const name of this.#shown) values.set(name, undefined);
    for (const name of [...values.keys()])
      if (this.#jar.has(`${name}~`)) values.set(`${name}~`, undefined);
    return values;
  }
}
