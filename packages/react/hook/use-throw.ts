import { useInsertionEffect, useState } from "react";
import type { LoadedState } from "../router/loaded-state.js";

/** What one hook knows of its own renders. */
export interface Renders {
  /** With the option `watch`, tells whether the last render still shows the watched fields as they are. */
  isCurrent?: (() => boolean) | undefined;
  /** Ends the subscription that serves until React has made its own. */
  stopEarly?: () => void;
  /** The state of a render in the present task, until that is on screen. */
  unfinished?: LoadedState;
  /** Set when the component is removed because a render threw. */
  threwOn?: LoadedState;
}

/**
 * Nobody is told of an error in a render. But React renders, meets the error and removes the component
 * in one task. One that has suspended, or whose route is left, is removed without a render before it.
 */
export function useThrow(loaded: LoadedState | undefined): Renders {
  const [renders] = useState<Renders>({});
  renders.unfinished = loaded;
  queueMicrotask(() => {
    renders.unfinished = undefined;
  });
  // An insertion effect is cleaned up at once on removal, and unlike a layout effect not when
  // Suspense hides the component.
  useInsertionEffect(
    () => () => {
      renders.threwOn = renders.unfinished;
    },
    [renders],
  );
  return renders;
}
