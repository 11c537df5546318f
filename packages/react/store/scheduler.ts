import { isClick } from "../browser/browser.js";

// Safari throws past 100 history writes in 30 seconds. One every 400 ms, after a burst that may
// use up 8 seconds' worth, makes 96.
const THROTTLE = 400;
const BURST = 8000;

/** Decides when queued values are due: after their debounce, and within the throttle. */
export class Scheduler {
  /** The timer of the queued values. It is absent when they are due. */
  timer: ReturnType<typeof setTimeout> | undefined;
  readonly #onDue: () => void;
  /** The timer is for a change without a debounce, which a later one must not put off. */
  #isUrgent = false;
  #nextWrite = 0;

  constructor(onDue: () => void) {
    this.#onDue = onDue;
  }

  /**
   * Starts the timer anew. With `isLoading`, an earlier change is on its way, and gets some time to
   * arrive.
   */
  schedule(debounce = 0, isLoading?: boolean): void {
    if (this.timer && this.#isUrgent) return;
    const untilAllowed = isLoading ? THROTTLE : this.#nextWrite - Date.now();
    // Nobody clicks fast enough to need a wait.
    const wait = isClick() ? 0 : Math.min(untilAllowed, THROTTLE);
    const run = (): void => {
      this.cancel();
      this.#onDue();
    };
    this.cancel();
    this.#isUrgent = !debounce;
    this.timer = setTimeout(run, Math.max(debounce, wait));
  }

  /** Makes the queued values due right after the present event. */
  hurry(): void {
    this.cancel();
    queueMicrotask(this.#onDue);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Counts a write to the history. */
  throttle(): void {
    this.#nextWrite = Math.max(this.#nextWrite, Date.now() - BURST) + THROTTLE;
  }
}
