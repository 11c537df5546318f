import {
  byName,
  INBOX_GUESS,
  INBOX_HOLD,
  type InboxLine,
  NOTE,
  RELOAD_SUFFIX,
  type Serialized,
  writeInbox,
} from "../../query/index.js";
import { type Browser, isPrerendering, type TabMessage } from "../browser/browser.js";
import type { LoadedState } from "../router/loaded-state.js";
import {
  AT_FIRST,
  afterLoad,
  afterReturn,
  afterStore,
  afterUse,
  type Knowledge,
} from "./knowledge.js";
import {
  changesIn,
  isSetting,
  latestOf,
  type PageRequest,
  type Settings,
  toPutRight,
} from "./settings.js";

/** One state in one scope, as this tab follows it. */
interface Followed {
  known: Knowledge;
  settings: Settings;
  /** Something was stored after this tab's request had left, so the answer may have overwritten it. */
  isOvertaken?: boolean;
  /** The state's inbox, if a fetcher has ever loaded the state. */
  fetchersInbox?: InboxLine;
  /** The time of the latest load. */
  at?: number;
}

/** Shortens a cookie's life to so many seconds. */
function briefly([start, attributes]: InboxLine, seconds = 600): InboxLine {
  return [
    start,
    attributes.replace(/(Max-Age=)(\d+)/, (_, name, age) => name + Math.min(age, seconds)),
  ];
}

/** A view without its personal fields. A child's keeps its note. */
function sharedIn({ fields, parent }: LoadedState, view: Serialized): Serialized {
  const shared = fields.filter((field) => field.shared && field.inInbox);
  return {
    ...byName(shared, ({ name }) => view[name]!),
    ...(parent && { [NOTE]: view[NOTE] ?? "" }),
  };
}

/** Follows what the cookies hold, and writes an inbox where needed. `knowledge.ts` has the rules. */
export class Memory {
  readonly #browser: Browser;
  readonly #followed = new Map<string, Followed>();
  readonly #seen = new WeakSet<LoadedState>();
  /** When the visitor last used this tab, and when they had done so as its latest request left. */
  #usedAt = Date.now();
  #askedAt = this.#usedAt;

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  #follow(id: string): Followed {
    const followed = this.#followed.get(id) ?? { known: AT_FIRST, settings: {} };
    this.#followed.set(id, followed);
    return followed;
  }

  /** Applies a rule to what is known of every state. */
  #applyToAll(rule: (known: Knowledge) => Knowledge): void {
    for (const followed of this.#followed.values()) followed.known = rule(followed.known);
  }

  #read([start]: InboxLine): string {
    const pairs = this.#browser.cookie().split("; ");
    return pairs.find((pair) => pair.startsWith(start))?.slice(start.length) ?? "";
  }

  #announce(id: string, texts: Serialized): void {
    const { settings } = this.#follow(id);
    this.#browser.postMessage({ id, texts, settings, usedAt: this.#usedAt });
  }

  /** The visitor uses this tab, which makes the memory this tab's. */
  onUse(): void {
    this.#usedAt = Date.now();
    this.#applyToAll(afterUse);
  }

  onReturn(): void {
    this.#applyToAll(afterReturn);
  }

  /** Forgets which views the memory holds, because something may have been stored unseen. */
  doubt(): void {
    this.#applyToAll(afterStore);
  }

  /** A request of the page leaves. If it `isOnlyOne`, it has all that has been stored so far. */
  onRequest(isOnlyOne: boolean): void {
    this.#askedAt = this.#usedAt;
    if (isOnlyOne) for (const followed of this.#followed.values()) followed.isOvertaken = false;
  }

  /** Another tab has stored a view. */
  onMessage({ id, texts, settings, usedAt }: TabMessage): void {
    const followed = this.#follow(id);
    followed.known = afterStore(followed.known, texts, usedAt >= this.#usedAt);
    followed.settings = latestOf(followed.settings, settings);
    followed.isOvertaken = true;
  }

  /** A loader has answered the page. */
  onLoad(loaded: LoadedState, request: PageRequest): void {
    const { id, serialized, at, inbox, unstored, guess } = loaded;
    if (this.#seen.has(loaded) || !inbox) return;
    this.#seen.add(loaded);
    const followed = this.#follow(id);
    const isReplayed = at! < followed.at!;
    const isStored = !(unstored || guess || isReplayed);
    // An inbox that is still there was written after the request left, and overrides the cookie.
    const isSure = isStored && !followed.isOvertaken && !this.#read(inbox);
    if (!isReplayed) followed.at = at;
    followed.known = afterLoad(
      followed.known,
      isSure ? serialized : undefined,
      guess ? serialized : undefined,
    );
    const answer = { ...request, at: request.at ?? this.#askedAt, isStored, isSure };
    followed.settings = latestOf(followed.settings, changesIn(loaded, answer, followed.settings));
    const hasWritten = this.#write(loaded, inbox, toPutRight(loaded, answer, followed.settings));
    // The other tabs trust the view that they are told of, so they hear of none that this one is unsure of.
    if (isStored || hasWritten || request.acted) this.#announce(id, isSure ? serialized : {});
  }

  /** A loader has answered a fetcher, and may have stored that fetcher's view. Says whether this is new. */
  onFetch(loaded: LoadedState): boolean {
    const { id, inbox, aside } = loaded;
    if (this.#seen.has(loaded) || aside) return false;
    this.#seen.add(loaded);
    const followed = this.#follow(id);
    followed.known = afterStore(followed.known);
    followed.isOvertaken = true;
    followed.fetchersInbox = inbox;
    if (followed.known.type === "theirs") this.#announce(id, {});
    return true;
  }

  /** Tells the server something by a mark at the end of the inbox, and keeps what that holds. */
  #mark(inbox: InboxLine, mark: string): void {
    const content = this.#read(inbox);
    if (!content.includes(mark)) this.#browser.cookie(briefly(inbox).join(content + mark));
  }

  /**
   * Fetchers are about to reload beside the page. If one stored its view before the page's request
   * left, a bare address would show that view. The next `store` ends the hold.
   */
  hold(): void {
    for (const followed of this.#followed.values()) {
      if (!followed.fetchersInbox) continue;
      this.#mark(followed.fetchersInbox, INBOX_HOLD);
      followed.known = afterStore(followed.known);
    }
  }

  /**
   * While the memory is another tab's, a cookie of its own tells the server that this tab's requests store
   * nothing, and which view is on screen. In any other case that cookie must not go with them.
   */
  setAside(loaded: LoadedState, view: Serialized, isLoading: boolean): void {
    const { id, fields, inbox } = loaded;
    if (!inbox) return;
    const line: InboxLine = [inbox[0].replace("=", `${RELOAD_SUFFIX}=`), inbox[1]];
    if (isLoading && this.#follow(id).known.type === "theirs")
      this.#browser.cookie(
        writeInbox(briefly(line, 10), { fields, serialized: sharedIn(loaded, view) }),
      );
    else if (this.#read(line)) this.#browser.cookie(briefly(line, 0).join(""));
  }

  /** Writes these values into the inbox, if there are any, and says so. What it holds of other fields stays. */
  #write({ fields }: LoadedState, inbox: InboxLine, serialized: Serialized): boolean {
    const isDue = Object.keys(serialized).length > 0 && !isPrerendering();
    if (isDue) this.#browser.cookie(writeInbox(inbox, { fields, serialized }, this.#read(inbox)));
    return isDue;
  }

  /**
   * Makes the memory hold the view on screen, unless that is a guess or the memory is another tab's. Of the
   * personal fields it writes only those among the visitor's `changes`. With `isBrief`, no loader has
   * seen the view, and one may throw on it before it can delete the inbox.
   */
  store(loaded: LoadedState, view: Serialized, changes: Settings = {}, isBrief?: boolean): void {
    const { id, fields, inbox, redirects } = loaded;
    if (!inbox || isPrerendering()) return;
    const followed = this.#follow(id);
    const { known } = followed;
    const shared = sharedIn(loaded, view);
    const differs =
      known.type !== "theirs" &&
      Object.keys(shared).some((name) => view[name] !== known.view?.[name]);
    const values = differs ? shared : {};
    if (differs) followed.known = { type: "ours", view };
    for (const { name } of fields.filter((field) => isSetting(field) && changes[field.name])) {
      followed.settings = latestOf(followed.settings, { [name]: changes[name] });
      values[name] = followed.settings[name]!.serialized;
      if (loaded.parent) values[NOTE] = shared[NOTE]!;
      followed.isOvertaken = true;
    }
    if (this.#write(loaded, isBrief ? briefly(inbox) : inbox, values)) this.#announce(id, view);
    // The server would take a reload of the bare address for the visitor's wish to clear the view.
    if (followed.known.type === "guess" && redirects) this.#mark(inbox, INBOX_GUESS);
  }
}
