import { byName, writeLink } from "../../query/index.js";
import { type Answer, findTwin, isBare } from "./answer.js";
import type { Browser } from "./browser.js";
import {
  type Change,
  isApplied,
  isWaiting,
  textsOf,
  toPart,
  waitsForLoader,
  withoutTyped,
} from "./changes.js";
import type { Memory } from "./memory.js";
import type { Page } from "./router.js";

/** Makes the address and the memory say what is on screen, behind the router's back. */
export class Publisher {
  readonly #browser: Browser;
  readonly #memory: Memory;

  constructor(browser: Browser, memory: Memory) {
    this.#browser = browser;
    this.#memory = memory;
  }

  /** A masked address is the app's. */
  #addressOf(page: Page): string | undefined {
    return page.location.mask ? undefined : this.#browser.address();
  }

  /** The query in the address bar, where other libraries write behind the router's back too. */
  queryOf(page: Page): string {
    return this.#addressOf(page)?.replace(/^[^?#]*|#.*/g, "") ?? page.location.search;
  }

  show(page: Page, changes: Change[], push: boolean): void {
    const address = this.#addressOf(page);
    // A built answer knows nothing of this address.
    if (!address || page.answers.some((answer) => answer.built)) return;
    const applied = changes.filter(isApplied);
    const parts = page.answers.map((answer) => toPart(answer, applied));
    const url = writeLink(address, parts);
    if (url !== address) this.#browser.writeAddress(url, push);
  }

  #claim(answer: Answer, changes: Change[]): void {
    this.#memory.claim(answer, textsOf(answer, changes), waitsForLoader(changes, answer));
  }

  /** Makes the memory hold this tab's views. */
  remember(answers: Answer[], changes: Change[]): void {
    const settled = changes.filter(({ stage }) => stage === "applied" || stage === "overtaken");
    for (const answer of answers) this.#claim(answer, settled);
  }

  /** A change that still waits when its state leaves the page is remembered. */
  rememberLeaving(staying: Answer[], changes: Change[]): void {
    const untyped = withoutTyped(changes);
    for (const { answer } of untyped.filter(isWaiting)) {
      if (!findTwin(staying, answer)) this.#claim(answer, untyped);
    }
  }

  /**
   * The page goes to its own path with this query. Where a state restores by a redirect, a bare one
   * means the default view, and the app's referrer policy may hide that from the server.
   */
  rememberCleared(answers: Answer[], changes: Change[], search: string): void {
    for (const answer of answers.filter((one) => one.redirects && isBare(one, search))) {
      const texts = textsOf(answer, changes.filter(isApplied));
      const view = byName(answer.fields, (field) =>
        field.shared ? field.fallback : texts[field.name]!,
      );
      this.#memory.claim(answer, view);
    }
  }
}
