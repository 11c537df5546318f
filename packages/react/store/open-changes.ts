import { addResets, type Texts, writeInbox } from "../../query/index.js";
import type { Answer } from "./answer.js";
import {
  type Change,
  findChange,
  hasProblem,
  isApplied,
  isPending,
  isTyped,
  isWaiting,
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
}

/** The changes that are on screen and not in a loader's answer, and their way through the stages. */
export class OpenChanges {
  all: Change[] = [];

  /**
   * Adds the `named` texts and what they reset, as waiting. `input` is the element that they were
   * typed into, and `word` what it holds. Gives the fields' texts, if the screen changes.
   */
  add(
    answer: Answer,
    named: Texts,
    options: SetOptions,
    input?: unknown,
    word?: string,
  ): Texts | undefined {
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
      this.remove(findChange(before.filter(isTyped), answer, field));
      if (isNews) {
        this.remove(earlier);
        this.all.push({
          stage: "waiting",
          answer,
          field,
          text,
          shallow: (options.shallow ?? field.shallow) && fitsInbox,
          push: earlier?.push || (!options.replace && field.shared && text !== shown[field.name]),
          scrollsToTop: options.preventScrollReset === false,
        });
      }
      if (input && named[field.name]) {
        this.all.push({ stage: "typed", answer, field, text, input, word });
      }
    }
    return isNews || input || this.all.length !== before.length ? texts : undefined;
  }

  /** Moves all that are on their way to the address bar. */
  advance(stage: "sent" | "overtaken"): void {
    for (const change of this.all.filter(isPending)) change.stage = stage;
  }

  /** Takes the waiting changes as they are, without a loader, and gives them. */
  apply(): Change[] {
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
