import type { Browser } from "./browser.js";

/** Puts the page back after a landing at which `<ScrollRestoration>` goes to the wrong place. */
export class Scroll {
  readonly #browser: Browser;
  #y: number | undefined;

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  /** It goes to the hash even when it is told to prevent a scroll. */
  keepPosition(): void {
    this.#y ??= this.#browser.scrollY();
  }

  /** It knows no position for an entry that a shallow change made. */
  returnToSaved(): void {
    this.#y = this.#browser.savedScrollY();
  }

  /** Runs after its effect. */
  correct(): void {
    const y = this.#y;
    this.#y = undefined;
    if (y !== undefined) queueMicrotask(() => this.#browser.scrollTo(y));
  }
}
