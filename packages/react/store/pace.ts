import type { Browser } from "./browser.js";

// Safari throws past 100 history writes in 30 seconds. One every 400 ms, after a burst that may
// use up 8 seconds' worth, makes 96.
const WRITE_INTERVAL = 400;
const WRITE_BURST = 8000;

/** Decides when waiting changes are due: after their debounce, and within the limit on writes. */
export class Pace {
  readonly #browser: Browser;
  readonly #onDue: () => void;
  #cancelTimer: (() => void) | undefined;
  /** The timer is for a change without a debounce, which a later one must not put off. */
  #isUrgent = false;
  #nextWrite = 0;

  constructor(browser: Browser, onDue: () => void) {
    this.#browser = browser;
    this.#onDue = onDue;
  }

  get isDue(): boolean {
    return !this.#cancelTimer;
  }

  /** `isLoading`: an earlier change is on its way, and gets time to end. */
  plan(debounce: number, isLoading: boolean): void {
    if (this.#cancelTimer && this.#isUrgent) return;
    const untilAllowed = isLoading ? WRITE_INTERVAL : this.#nextWrite - this.#browser.now();
    // Nobody clicks fast enough to need a wait.
    const wait = this.#browser.isClick() ? 0 : Math.min(untilAllowed, WRITE_INTERVAL);
    this.cancel();
    this.#isUrgent = !debounce;
    this.#cancelTimer = this.#browser.setTimer(
      () => {
        this.#cancelTimer = undefined;
        this.#onDue();
      },
      Math.max(debounce, wait),
    );
  }

  cancel(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  noteWrite(): void {
    this.#nextWrite = Math.max(this.#nextWrite, this.#browser.now() - WRITE_BURST) + WRITE_INTERVAL;
  }
}
