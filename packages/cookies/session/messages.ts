import type { Contents } from "../cookie/contents.js";
import type { Jar } from "../cookie/jar.js";
import { messageName, sealedName } from "../cookie/message-cookies.js";
import type { SignOuts } from "./sign-out.js";

/**
 * The flash messages of one request. Each has a cookie of its own, so that a parallel request which
 * writes the data, or takes another message, cannot bring it back.
 */
export class Messages {
  /** By cookie name, the value to store, or `undefined` to delete it. Each change makes a new map. */
  changes: ReadonlyMap<string, unknown> = new Map();
  readonly #session: string;
  readonly #jar: Jar;
  readonly #sent = new Map<string, unknown>();

  constructor(session: string, jar: Jar) {
    this.#session = session;
    this.#jar = jar;
  }

  /** An ended message is left alone: deleting it could hit a newer one that is on its way. */
  async open(contents: Contents<unknown, unknown>, signOuts: SignOuts): Promise<void> {
    for (const [cookie, texts] of this.#jar) {
      const name = sealedName(this.#session, cookie);
      const content = name ? await signOuts.openLive(contents, name, texts) : null;
      if (content !== null) this.#sent.set(name!, content?.value);
    }
  }

  #change(name: string, value: unknown): void {
    const changes = new Map(this.changes).set(name, value);
    if (this.#jar.has(`${name}~`)) changes.set(`${name}~`, undefined);
    this.changes = changes;
  }

  flash(key: string, value: unknown): void {
    this.#change(messageName(this.#session, key), value);
  }

  take(key: string): unknown {
    const name = messageName(this.#session, key);
    const value = (this.changes.has(name) ? this.changes : this.#sent).get(name);
    if (this.#sent.has(name) || value !== undefined) this.#change(name, undefined);
    return value;
  }

  clear(): void {
    for (const name of [...this.#sent.keys(), ...this.changes.keys()])
      this.#change(name, undefined);
  }
}
