import {
  byName,
  INBOX_GUESS,
  INBOX_HOLD,
  type InboxLine,
  type Serialized,
  writeInbox,
} from "../../query/index.js";
import { type Browser, isPrerendering, type TabMessage } from "../browser/browser.js";
import type { LoadedState } from "../router/loaded-state.js";

/** What a tab knows about one state's cookies. */
interface Known {
  /** What the next bare request would restore. Absent if that is unknown. */
  stored?: Serialized;
  /** This tab's view when the memory last had it. */
  ours?: Serialized;
  /** The personal settings in this are newer than those on screen, since another tab has stored them. */
  theirs?: Serialized;
  /** Another tab has stored `theirs` after this tab's latest request left, so its answer cannot know that. */
  isLate?: boolean;
  /** The view that another tab has stored since the visitor last used this one. The memory is that tab's. */
  owner?: Serialized;
  /** The guess that is on screen, until the visitor changes it. It is never stored. */
  guess?: Serialized;
  /** What a fetcher has stored since, perhaps after a load that the page has yet to show. */
  fetched?: Serialized;
  /** The state's inbox, if a fetcher has ever loaded the state. */
  inbox?: InboxLine;
  /** The time of the latest load. */
  at?: number;
}

/** The circumstances in which a view is stored. */
export interface Occasion {
  /** The view has a value that waits for its loader. */
  isBrief?: boolean;
  /** The page is being revalidated, and a bare address must restore this tab's view for that. */
  isReloading?: boolean;
}

/** Shortens an inbox's life, for a value that no loader has seen, and that may make one throw before it can delete the inbox. */
function briefly([start, attributes]: InboxLine): InboxLine {
  return [start, attributes.replace(/Max-Age=(\d+)/, (_, age) => `Max-Age=${Math.min(age, 600)}`)];
}

/** A personal setting is the visitor's and not a tab's, so another tab's change to it stays. */
function withTheirSettings(
  { fields }: LoadedState,
  view: Serialized,
  { ours, theirs }: Known,
): Serialized {
  return byName(
    fields,
    ({ name, shared }) => (!shared && view[name] === ours?.[name] && theirs?.[name]) || view[name]!,
  );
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

  /**
   * Notes that a loader has run for the page. Its view was stored, unless a cache is replaying the
   * data.
   */
  onLoad(loaded: LoadedState): void {
    const { id, serialized, at, inbox, unstored, guess } = loaded;
    const known = this.#update(id, {});
    const isNew = !this.#seen.has(loaded) && !(at! < known.at!);
    this.#seen.add(loaded);
    if (!isNew || !inbox) return;
    // An inbox that is still there was written after the request left, and overrides the cookie.
    const isUnknown = unstored || guess || this.#readInbox(inbox);
    this.#update(id, {
      stored: isUnknown ? undefined : (known.fetched ?? serialized),
      ours: serialized,
      theirs: known.isLate ? withTheirSettings(loaded, serialized, known) : undefined,
      guess: guess && serialized,
      fetched: undefined,
      at,
    });
    if (!guess && !known.owner) this.#browser.postMessage({ id, texts: serialized });
  }

  /**
   * Notes that a loader has run for a fetcher, and has stored that fetcher's view. Says whether
   * this is new.
   */
  onFetch(loaded: LoadedState): boolean {
    const { id, serialized, inbox } = loaded;
    if (this.#seen.has(loaded)) return false;
    this.#seen.add(loaded);
    this.#update(id, { stored: serialized, fetched: serialized, inbox });
    return true;
  }

  onMessage({ id, texts }: TabMessage): void {
    this.#update(id, { stored: texts, theirs: texts, owner: texts, isLate: true });
  }

  /** The visitor uses this tab, which makes the memory this tab's again. */
  claim(): void {
    for (const known of this.#known.values()) known.owner = undefined;
  }

  /** A request leaves, with all that other tabs have stored so far. */
  onRequest(): void {
    for (const known of this.#known.values()) known.isLate = false;
  }

  /** Tells the server something by a mark at the end of the inbox, and keeps what that holds. */
  #mark(inbox: InboxLine, mark: string): void {
    const content = this.#readInbox(inbox);
    if (!content.includes(mark)) this.#browser.cookie(briefly(inbox).join(content + mark));
  }

  /**
   * Fetchers are about to reload beside the page. If one stored its view before the page's request
   * left, a bare address would show that view. The next `store` ends the hold.
   */
  hold(): void {
    for (const [id, { inbox }] of this.#known) {
      if (!inbox) continue;
      this.#mark(inbox, INBOX_HOLD);
      this.invalidate(id);
    }
  }

  /**
   * Forgets what the memory holds, for one state or for all, because something may have been stored
   * unseen.
   */
  invalidate(only?: string): void {
    for (const [id, known] of this.#known) if (!only || id === only) known.stored = undefined;
  }

  /**
   * Makes the memory hold this view, and writes only if it has to. While the memory is another tab's, it
   * holds that tab's view instead, except for the time that this tab needs it to reload.
   */
  store(loaded: LoadedState, view: Serialized, { isBrief, isReloading }: Occasion = {}): void {
    const { id, fields, inbox, redirects } = loaded;
    if (!inbox || isPrerendering()) return;
    const known = this.#update(id, {});
    const { stored, owner, guess } = known;
    const isSame = (a: Serialized, b: Serialized | undefined): boolean =>
      fields.every(({ name, inInbox }) => !inInbox || a[name] === b?.[name]);
    if (guess && isSame(view, guess)) {
      // The server would take a reload of this bare address for the visitor's wish to clear the view.
      if (redirects) this.#mark(inbox, INBOX_GUESS);
      return;
    }
    const own = withTheirSettings(loaded, view, known);
    const serialized = isReloading ? own : { ...own, ...owner };
    this.#update(id, {
      stored: serialized,
      ours: view,
      theirs: own,
      fetched: undefined,
      guess: undefined,
    });
    if (isSame(serialized, stored)) return;
    const line = writeInbox(isBrief ? briefly(inbox) : inbox, { fields, serialized });
    if (!line) return;
    this.#browser.cookie(line);
    if (!owner) this.#browser.postMessage({ id, texts: serialized });
  }
}
