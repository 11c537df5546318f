import { useEffect, useRef } from "react";
import type { Shown } from "../memory/recovery.js";
import { addressViewOf, type Optimistic, viewOf } from "../optimistic/value.js";
import type { LoadedState } from "../router/loaded-state.js";
import type { Store } from "../store/store.js";

/** One render of a state. */
interface Attempt extends Shown {
  /** With the values that wait for the loader. */
  view: string;
}

/**
 * Nobody is told of an error in a render. But a component that is removed after it has rendered a view,
 * and before that was on screen, has met one. Gives the function to call when this render is on screen.
 */
export function useRecovery(
  store: Store,
  loaded: LoadedState | undefined,
  values: Optimistic[],
): () => void {
  const renders = useRef<{ rendered?: Attempt; shown?: Attempt }>({}).current;
  const attempt = loaded && {
    loaded,
    serialized: addressViewOf(loaded, values),
    view: JSON.stringify(viewOf(loaded, values)),
  };
  renders.rendered = attempt;
  useEffect(
    () => () => {
      const { rendered, shown } = renders;
      if (!rendered || !shown || rendered.loaded.id !== shown.loaded.id) return;
      if (rendered.loaded !== shown.loaded || rendered.view !== shown.view)
        store.onError(rendered.loaded, shown);
    },
    [store, renders],
  );
  return () => {
    renders.shown = attempt;
    if (attempt) store.onRender(attempt);
  };
}
