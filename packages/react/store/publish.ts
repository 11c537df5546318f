import { writeLink } from "../../query/index.js";
import { type Answer, findTwin } from "./answer.js";
import type { Browser } from "./browser.js";
import { type Change, isApplied, isWaiting, textsOf, toPart, withoutTyped } from "./changes.js";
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

  show(page: Page, changes: Change[], push: boolean): void {
    const applied = changes.filter(isApplied);
    const address = this.#browser.address();
    const url = writeLink(
      address,
      page.answers.map((answer) => toPart(answer, applied)),
    );
    // A masked address is the app's, and a built answer knows nothing of this one.
    const isOurs = !page.location.mask && !page.answers.some((answer) => answer.built);
    if (isOurs && url !== address) this.#browser.writeAddress(url, push);
  }

  /** Makes the memory hold this tab's views. */
  remember(answers: Answer[], changes: Change[]): void {
    const settled = changes.filter(({ stage }) => stage === "applied" || stage === "overtaken");
    for (const answer of answers) this.#memory.claim(answer, textsOf(answer, settled));
  }

  /** A change that still waits when its state leaves the page is remembered. */
  rememberLeaving(staying: Answer[], changes: Change[]): void {
    const untyped = withoutTyped(changes);
    for (const { answer } of untyped.filter(isWaiting)) {
      if (!findTwin(staying, answer)) this.#memory.claim(answer, textsOf(answer, untyped));
    }
  }
}
