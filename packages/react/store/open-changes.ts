import { addResets, type Texts, writeInbox } from "../../query/index.js";
import type { Answer } from "./answer.js";
import {
  type Change,
  findChange,
  hasProblem,
  isApplied,
  isPending,
  isSent,
  isTyped,
  isWaiting,
  settledTextsOf,
  textsOf,
  withoutTyped,
} from "./changes.js";

/** The options of `set`. */
export interface SetOptions {
  /** Replaces the history entry. By default a change adds one. */
  replace?: boolean;
  /** Milliseconds without another call before the navigation. `state` changes at once. */
  debounce?: number;
  /** `false` scrolls to the top, as a link does. */
  preventScrollReset?: boolean;
  /** Overrides the fields' own `shallow` for this call. */
  shallow?: boolean;
  /** Passed to the router's navigation. */
  viewTransition?: boolean;
}

/** What the visitor is doing at a `set`. */
export interface Gesture {
  /** The element that is being typed into. */
  input?: unknown;
  /** What that element holds, if it is bound. */
  word?: string;
  /** Stands for a press of the pointer, whose changes share one history entry. */
  drag?: unknown;
}

/** The changes that are on screen and not in a loader's answer, and their way through the stages. */
export class OpenChanges {
  all: Change[] = [];
  /** The last drag that was given a history entry. */
  #pushedDrag: unknown;

  /** Adds the `named` texts and what they reset, as waiting. Gives them, if the screen changes. */
  add(answer: Answer, named: Texts, options: SetOptions, gesture: Gesture): Texts | undefined {
    const { input, word, drag } = gesture;
    const mayPush = !options.replace && !(drag && drag === this.#pushedDrag);
    const settled = options.debounce ? settledTextsOf(answer, this.all) : {};
    const { fields, inbox } = answer;
    const before = this.all;
    const shown = textsOf(answer, withoutTyped(before));
    const texts = addResets(fields, shown, { ...named });
    const fitsInbox = !inbox || !!writeInbox(inbox, { fields, texts: { ...shown, ...texts } });
    const touched = fields.filter((field) => texts[field.name]);
    const isNews = touched.some(
      (field) => texts[field.name] !== shown[field.name] || hasProblem(answer, field),
    );

    for (const field of touched) {
      const text = texts[field.name]!;
      const earlier = findChange(before.filter(isPending), answer, field);
      const change = { answer, field, text, before: settled[field.name] };
      this.remove(findChange(before.filter(isTyped), answer, field));
      if (isNews) {
        const push = mayPush && field.shared && text !== shown[field.name];
        if (push) this.#pushedDrag = drag;
        this.remove(earlier);
        this.all.push({
          ...change,
          stage: "waiting",
          shallow: (options.shallow ?? field.shallow) && fitsInbox,
          push: earlier?.push || push,
          sharesEntry: !push && earlier && (isSent(earlier) || earlier.sharesEntry),
          scrollsToTop: options.preventScrollReset === false,
          viewTransition: options.viewTransition,
        });
      }
      if (input && named[field.name]) this.all.push({ ...change, stage: "typed", input, word });
    }
    // A change without a debounce takes the waiting ones along.
    if (!options.debounce || !this.all.some(isWaiting)) this.#endDebounce();
    return isNews || input || this.all.length !== before.length ? texts : undefined;
  }

  #endDebounce(): void {
    for (const change of this.all) change.before = undefined;
  }

  /** Moves all that are on their way to the address bar. */
  advance(stage: "sent" | "overtaken"): void {
    this.#endDebounce();
    for (const change of this.all.filter(isPending)) change.stage = stage;
  }

  /** The store's navigation has made its history entry. */
  noteEntry(): void {
    for (const change of this.all) if (isSent(change) || change.sharesEntry) change.push = false;
  }

  /** Takes the waiting changes as they are, without a loader, and gives them. */
  apply(): Change[] {
    this.#endDebounce();
    const waiting = this.all.filter(isWaiting);
    for (const change of waiting) {
      const { answer, field, text } = change;
      this.remove(findChange(this.all.filter(isApplied), answer, field));
      change.stage = "applied";
      if (text === answer.texts[field.name]) this.remove(change);
    }
    return waiting;
  }

  remove(change: Change | undefined): void {
    this.drop((other) => other === change);
  }

  /** Ends the changes that fit, and gives them. */
  drop(fits: (change: Change) => boolean): Change[] {
    const dropped = this.all.filter(fits);
    this.all = this.all.filter((change) => !fits(change));
    return dropped;
  }
}
