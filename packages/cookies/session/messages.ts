import type { Content, Contents } from "../cookie/contents.js";
import { inOrderOfTrial, type Jar } from "../cookie/jar.js";
import { messageName, sealedName } from "../cookie/message-cookies.js";
import { orNothing } from "./or-nothing.js";

/**
 * The flash messages of one request. Each has a cookie of its own, so that a parallel request which
 * writes the data, or takes another message, cannot bring it back.
 */
export class Messages {
  readonly #session: string;
  #jar: Jar = new Map();
  readonly #held = new Map<string, unknown>();
  /** By cookie name, the value to store, or `undefined` to delete it. */
  readonly changes = new Map<string, unknown>();

  /** Grows with each change. */
  version = 0;

  constructor(session: string) {
    this.#session = session;
  }

  #nameOf(key: string): string {
    return messageName(this.#session, key);
  }

  #change(name: string, value: unknown): void {
    this.changes.set(name, value);
    if (this.#jar.has(`${name}~`)) this.changes.set(`${name}~`, undefined);
    this.version++;
  }

  /** A message that an ended session left is deleted, also if it arrived after the sign-out. */
  async open(jar: Jar, contents: Contents<unknown, unknown>, ended: string[]): Promise<void> {
    this.#jar = jar;
    for (const [cookie, texts] of jar) {
      const name = sealedName(this.#session, cookie);
      if (!name) continue;
      let content: Content<unknown> | undefined;
      for (const text of inOrderOfTrial(texts))
        content ??= await orNothing(contents.open(name, text));
      if (content && ended.includes(contents.idOf(content)!)) this.#change(name, undefined);
      else this.#held.set(name, content?.value);
    }
  }

  flash(key: string, value: unknown): void {
    this.#held.set(this.#nameOf(key), value);
    this.#change(this.#nameOf(key), value);
  }

  take(key: string): unknown {
    const name = this.#nameOf(key);
    const value = this.#held.get(name);
    if (this.#held.delete(name)) this.#change(name, undefined);
    return value;
  }

  clear(): void {
    for (const name of this.#held.keys()) this.#change(name, undefined);
    this.#held.clear();
  }
}
