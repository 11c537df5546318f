import type { Texts } from "../../query/index.js";

/** What one tab tells the others: the memory of this state and scope now holds these texts. */
export interface News {
  id: string;
  texts: Texts;
}

/** What the browser tells the store. */
export interface BrowserEvents {
  /** The visitor presses something in this tab, or comes to it. */
  used(): void;
  /** The page was in the back-forward cache, or was prerendered and is now opened. */
  resumed(): void;
  blurred(): void;
  heard(news: News): void;
}

/** All that the store knows of the browser. Tests replace it. */
export interface Browser {
  /** The path, the query and the hash in the address bar, unless the router keeps its own. */
  address(): string | undefined;
  /** Changes the address bar without a word to the router. */
  writeAddress(url: string, push: boolean): void;
  readCookies(): string;
  writeCookie(line: string): void;
  /** The page is prerendered, and the visitor may never open it. */
  isUnopened(): boolean;
  /** The document came from a cache, by Back or Forward. */
  isReplayed(): boolean;
  /** The event that is being handled is a click. */
  isClick(): boolean;
  /** The focused input, if the event that is being handled is typing in it. */
  typingIn(): unknown;
  focused(): unknown;
  /** Stands for the present press of a pointer, from down to up. */
  drag(): unknown;
  scrollY(): number;
  /** Where the page was when this history entry was left, if the router cannot know. */
  savedScrollY(): number | undefined;
  scrollTo(y: number): void;
  now(): number;
  /** Gives a function that cancels it. */
  setTimer(run: () => void, milliseconds: number): () => void;
  /** Gives a function that stops listening. */
  listen(events: BrowserEvents): () => void;
  tell(news: News): void;
}
