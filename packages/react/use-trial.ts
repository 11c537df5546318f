import { useEffect, useRef } from "react";
import type { Answer } from "./store/answer.js";
import { type Change, isApplied, textsOf } from "./store/changes.js";
import type { Shown } from "./store/recovery.js";
import type { Store } from "./store/store.js";

/** One render of a state. */
interface Attempt extends Shown {
  /** With the changes that wait for the loader. */
  view: string;
}

/**
 * Nobody is told of an error in a render. But a component that is removed after it has rendered a view,
 * and before that was on screen, has met one. Gives the function to call when this render is on screen.
 */
export function useTrial(store: Store, answer: Answer | undefined, changes: Change[]): () => void {
  const trial = useRef<{ rendered?: Attempt; shown?: Attempt }>({}).current;
  const attempt = answer && {
    answer,
    texts: textsOf(answer, changes.filter(isApplied)),
    view: JSON.stringify(textsOf(answer, changes)),
  };
  trial.rendered = attempt;
  useEffect(
    () => () => {
      const { rendered, shown } = trial;
      if (!rendered || !shown || rendered.answer.id !== shown.answer.id) return;
      if (rendered.answer !== shown.answer || rendered.view !== shown.view)
        store.fail(rendered.answer, shown);
    },
    [store, trial],
  );
  return () => {
    trial.shown = attempt;
    if (attempt) store.noteShown(attempt);
  };
}
