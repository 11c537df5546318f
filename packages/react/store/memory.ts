import { INBOX_HOLD, type InboxLine, type Texts, writeInbox } from "../../query/index.js";
import type { Answer } from "./answer.js";
import type { Browser, News } from "./browser.js";

/** What a tab knows about one state's cookies. */
interface Knowledge {
  /** What the next bare request would restore. Absent if that is unknown. */
  held?: Texts;
  /** This tab's view when the memory last had it. */
  own?: Texts;
  /** What another tab has stored since. */
  theirs?: Texts;
  /** What a fetcher has stored since, perhaps after an answer that the page has yet to show. */
  fetched?: Texts;
  /** The time of the latest answer. */
  at?: number;
}

/** For a value that no loader has seen, and that may make one throw before it can delete the inbox. */
function briefly([start, attributes]: InboxLine): InboxLine {
  return [
    start,
    attributes.replace(/(Max-Age=)(\d+)/, (_, name, age) => name + Math.min(age, 600)),
  ];
}

/** Follows what the cookies hold, which a script cannot read, and writes an inbox where needed. */
export class Memory {
  readonly #browser: Browser;
  readonly #known = new Map<string, Knowledge>();
  readonly #seen = new WeakSet<Answer>();
  /** The inboxes of the states that a fetcher has loaded. */
  readonly #fetchedInboxes = new Map<string, InboxLine>();

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  #of(id: string): Knowledge {
    if (!this.#known.has(id)) this.#known.set(id, {});
    return this.#known.get(id)!;
  }

  #readInbox([start]: InboxLine): string | undefined {
    const pairs = this.#browser.readCookies().split("; ");
    return pairs.find((pair) => pair.startsWith(start))?.slice(start.length);
  }

  /** A loader has answered for the page. Unless a cache replays the answer, it was stored. */
  noteAnswer(answer: Answer): void {
    const { id, texts, at, inbox, unstored } = answer;
    const { at: latest, fetched = texts } = this.#of(id);
    const isNew = !this.#seen.has(answer) && !(at! < latest!);
    this.#seen.add(answer);
    if (!isNew || !inbox) return;
    // An inbox that is still there was written after the request left, and overrides the cookie.
    const isStored = !unstored && !this.#readInbox(inbox);
    this.#known.set(id, { held: isStored ? fetched : undefined, own: texts, at });
    this.#browser.tell({ id, texts });
  }

  /** A loader has answered a fetcher, and stored that. Says whether this is news. */
  noteFetched(answer: Answer): boolean {
    if (this.#seen.has(answer)) return false;
    this.#seen.add(answer);
    Object.assign(this.#of(answer.id), { held: answer.texts, fetched: answer.texts });
    if (answer.inbox) this.#fetchedInboxes.set(answer.id, answer.inbox);
    return true;
  }

  /**
   * Fetchers are about to reload beside the page. If one stored its view before the page's request
   * left, a bare address would show that view. The next `claim` ends the hold.
   */
  hold(): void {
    for (const [id, inbox] of this.#fetchedInboxes) {
      const content = this.#readInbox(inbox) ?? "";
      if (!content.endsWith(INBOX_HOLD))
        this.#browser.writeCookie(briefly(inbox).join(content + INBOX_HOLD));
      this.#of(id).held = undefined;
    }
  }

  noteOtherTab({ id, texts }: News): void {
    Object.assign(this.#of(id), { held: texts, theirs: texts });
  }

  /** Anything may have been stored while the page was away. */
  doubt(): void {
    for (const knowledge of this.#known.values()) knowledge.held = undefined;
  }

  /** Makes the memory hold this view, whatever a loader has stored unseen. */
  overwrite(answer: Answer, view: Texts): void {
    this.#of(answer.id).held = undefined;
    this.claim(answer, view);
  }

  /** Makes the memory hold this view. It writes only if it has to. */
  claim({ id, fields, inbox }: Answer, view: Texts, isUnanswered?: boolean): void {
    if (!inbox || this.#browser.isUnopened()) return;
    const knowledge = this.#of(id);
    const { held, own, theirs } = knowledge;
    const texts = { ...view };
    // A personal setting is the visitor's and not a tab's, so another tab's change to it stays.
    for (const { name, shared } of fields) {
      if (!shared && theirs?.[name] && view[name] === own?.[name]) texts[name] = theirs[name];
    }
    Object.assign(knowledge, { held: texts, own: view, theirs: texts, fetched: undefined });
    if (fields.every(({ name, remembered }) => !remembered || texts[name] === held?.[name])) return;
    const line = writeInbox(isUnanswered ? briefly(inbox) : inbox, { fields, texts });
    if (!line) return;
    this.#browser.writeCookie(line);
    this.#browser.tell({ id, texts });
  }
}
