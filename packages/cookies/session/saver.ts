import type { Jar } from "../cookie/jar.js";
import type { Draft } from "./draft.js";
import { LineWriter } from "./lines.js";
import type { Settings } from "./settings.js";

/** Turns a draft into its Set-Cookie lines, and seals them anew only if it has changed since the last time. */
export class Saver {
  readonly #settings: Settings;
  readonly #draft: Draft;
  readonly #request: Request;
  readonly #jar: Jar;
  /** Most requests only read the session, and need no writer. */
  #writer: LineWriter | undefined;
  readonly #asOpened: string;
  #mustWrite: boolean;
  #last: { description: string; messages: object; lines: Promise<string[]> } | undefined;

  constructor(settings: Settings, draft: Draft, request: Request, jar: Jar) {
    this.#settings = settings;
    this.#draft = draft;
    this.#request = request;
    this.#jar = jar;
    this.#asOpened = draft.describe();
    this.#mustWrite = draft.opened.mustWrite;
  }

  /** The lines of the draft as it is now. For an unchanged draft, that is the very same promise. */
  lines(): Promise<string[]> {
    const draft = this.#draft;
    const data = draft.describe();
    // Once a line has been handed out, a change back needs one too.
    this.#mustWrite ||= draft.isDestroyed || data !== this.#asOpened;
    const description = `${this.#mustWrite} ${draft.signOuts.stamp} ${data}`;
    const messages = draft.messages.changes;
    if (this.#last?.description !== description || this.#last.messages !== messages)
      this.#last = { description, messages, lines: this.#write() };
    return this.#last.lines;
  }

  async #write(): Promise<string[]> {
    const { defaults } = this.#settings;
    const { current, opened, signOuts, messages, isDestroyed } = this.#draft;
    const { stamp } = signOuts;
    const changed = messages.toStore();
    if (!this.#mustWrite && !changed.size && signOuts.markers.length < 2) return [];
    this.#writer ??= new LineWriter(this.#settings, this.#request, this.#jar);
    const lines: string[] = [];
    if (this.#mustWrite) {
      const isEmpty = defaults.fingerprint(current.data) === defaults.fingerprint(opened.empty);
      const needsCookie = !isEmpty || (opened.hasNewDefault && !isDestroyed);
      const kept = needsCookie ? current.data : undefined;
      lines.push(...(await this.#writer.dataLines(kept, current.keep, stamp)));
    }
    for (const [cookie, value] of changed)
      lines.push(await this.#writer.messageLine(cookie, value, stamp));
    return this.#writer.withTwins([...lines, ...this.#writer.markerLines(signOuts)]);
  }
}
