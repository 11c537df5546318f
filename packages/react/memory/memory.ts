import { INBOX_HOLD, type InboxLine, type Serialized, writeInbox } from "../../query/index.js";
import { type Browser, isPrerendering, type TabMessage } from "../browser/browser.js";
import type { LoadedState } from "../router/loaded-state.js";

/** What a tab knows about one state's cookies. */
interface Known {
  /** What the next bare request would restore. Absent if that is unknown. */
  stored?: Serialized;
  /** This tab's view when the memory last had it. */
  ours?: Serialized;
  /** What another tab has stored since. */
  theirs?: Serialized;
  /** What a fetcher has stored since, perhaps after a load that the page has yet to show. */
  fetched?: Serialized;
  /** If a fetcher has ever loaded the state. */
  inbox?: InboxLine;
  /** The time of the latest load. */
  at?: number;
}

/** For a value that no loader has seen, and that may make one throw before it can delete the inbox. */
function briefly([start, attributes]: InboxLine): InboxLine {
  return [start, attributes.replace(/Max-Age=(\d+)/, (_, age) => `Max-Age=${Math.min(age, 600)}`)];
}

/** Follows what the cookies hold, which a script cannot read, and writes an inbox where needed. */
export class Memory {
  readonly #browser: Browser;
  readonly #known = new Map<string, Known>();
  readonly #seen = new WeakSet<LoadedState>();

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  #update(id: string, known: Known): Known {
    this.#known.set(id, { ...this.#known.get(id), ...known });
    return this.#known.get(id)!;
  }

  #readInbox([start]: InboxLine): string {
    const pairs = this.#browser.cookie().split("; ");
    return pairs.find((pair) => pair.startsWith(start))?.slice(start.length) ?? "";
  }

  /** A loader has run for the page. Unless a cache replays its data, that was stored. */
  onLoad(loaded: LoadedState): void {
    const { id, serialized, at, inbox, unstored } = loaded;
    const known = this.#update(id, {});
    const isNew = !this.#seen.has(loaded) && !(at! < known.at!);
    this.#seen.add(loaded);
    if (!isNew || !inbox) return;
    // An inbox that is still there was written after the request left, and overrides the cookie.
    const stored = unstored || this.#readInbox(inbox) ? undefined : (known.fetched ?? serialized);
    this.#known.set(id, { stored, ours: serialized, inbox: known.inbox, at });
    this.#browser.postMessage({ id, texts: serialized });
  }

  /** A loader has run for a fetcher, and stored that. Says whether this is new. */
  onFetch(loaded: LoadedState): boolean {
    const { id, serialized, inbox } = loaded;
    if (this.#seen.has(loaded)) return false;
    this.#seen.add(loaded);
    this.#update(id, { stored: serialized, fetched: serialized, inbox });
    return true;
  }

  onMessage({ id, texts }: TabMessage): void {
    this.#update(id, { stored: texts, theirs: texts });
  }

  /**
   * Fetchers are about to reload beside the page. If one stored its view before the page's request
   * left, a bare address would show that view. The next `store` ends the hold.
   */
  hold(): void {
    for (const [id, { inbox }] of this.#known) {
      if (!inbox) continue;
      const content = this.#readInbox(inbox);
      if (!content.endsWith(INBOX_HOLD))
        this.#browser.cookie(briefly(inbox).join(content + INBOX_HOLD));
      this.invalidate(id);
    }
  }

  /** Anything may have been stored unseen: for this state, or for all. */
  invalidate(only?: string): void {
    for (const [id, known] of this.#known) if (!only || id === only) known.stored = undefined;
  }

  /** Makes the memory hold this view. It writes only if it has to. */
  store({ id, fields, inbox }: LoadedState, view: Serialized, waitsForLoader?: unknown): void {
    if (!inbox || isPrerendering()) return;
    const { stored, ours, theirs } = this.#update(id, {});
    const serialized = { ...view };
    // A personal setting is the visitor's and not a tab's, so another tab's change to it stays.
    for (const { name, shared } of fields) {
      if (!shared && theirs?.[name] && view[name] === ours?.[name]) serialized[name] = theirs[name];
    }
    this.#update(id, { stored: serialized, ours: view, theirs: serialized, fetched: undefined });
    if (fields.every(({ name, inInbox }) => !inInbox || serialized[name] === stored?.[name]))
      return;
    const line = writeInbox(waitsForLoader ? briefly(inbox) : inbox, { fields, serialized });
    if (!line) return;
    this.#browser.cookie(line);
    this.#browser.postMessage({ id, texts: serialized });
  }
}
