// Safari throws past 100 history writes in 30 seconds. One every 400 ms, after a burst that may
// use up 8 seconds' worth, makes 96.
export const THROTTLE = 400;
const BURST = 8000;

/** Decides when the queued changes are sent: after their debounce, and within the throttle. */
export class Scheduler {
  readonly #send: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** When a change without a debounce is due, which a later one must not put off. */
  #dueAt = Infinity;
  #lastWrite = 0;
  /** When the writes so far would have ended, had each waited for the throttle. */
  #paidUntil = 0;

  constructor(send: () => void) {
    this.#send = send;
  }

  /** The milliseconds until a change in a rapid series may be sent. */
  untilNextInSeries(): number {
    return this.#lastWrite + THROTTLE - Date.now();
  }

  /** Sends after this wait, or after the debounce if that is longer. */
  schedule(wait: number, debounce = 0): void {
    const now = Date.now();
    const delay = Math.max(wait, debounce, this.#paidUntil - BURST - now);
    if (now + delay >= this.#dueAt) return;
    this.cancel();
    if (!debounce) this.#dueAt = now + delay;
    this.#timer = setTimeout(() => {
      this.cancel();
      this.#send();
    }, delay);
  }

  /** Looks soon whether there is something to send, unless a change has its own time. */
  resume(): void {
    if (this.#timer) return;
    this.schedule(0);
    this.#dueAt = Infinity;
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#dueAt = Infinity;
  }

  countWrite(): void {
    this.#lastWrite = Date.now();
    this.#paidUntil = Math.max(this.#paidUntil, this.#lastWrite) + THROTTLE;
  }
}
