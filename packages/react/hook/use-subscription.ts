import {
  version as reactVersion,
  startTransition,
  useCallback,
  useInsertionEffect,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
} from "react";
import type { LoadedState } from "../../query/index.js";
import type { Store } from "../store/store.js";

// React 18 warns of layout effects on the server.
export const useCommit: typeof useLayoutEffect = globalThis.document ? useLayoutEffect : () => {};

/** What one hook knows of its own renders. */
interface Renders {
  /** Describes what the component would show now. */
  describe?: () => string;
  /** What the last render shows, or the one that React has been asked for since. */
  described?: string | undefined;
  /** Ends the subscription that serves until React has made its own. */
  stopEarly?: () => void;
  /** The state of a render in the present task, until that is on screen. */
  unfinished?: LoadedState | undefined;
  /** The state on which a render threw, if the component is removed because of that. */
  threwOn?: LoadedState | undefined;
}

/**
 * While a page streams, React 18 answers an urgent update above a Suspense boundary with a hydration
 * error. A transition waits for the boundary instead. A form's control cannot wait.
 */
function mustWaitForStream(): boolean {
  const isControl = "required" in Object(globalThis.event?.target);
  return reactVersion.startsWith("18.") && document.readyState === "loading" && !isControl;
}

/**
 * Renders the component again when `describe` gives another text, and tells the store if a render throws.
 * Gives whether this render hydrates, in which case `describeServer` counts.
 */
export function useSubscription(
  store: Store,
  loaded: LoadedState | undefined,
  settled: boolean | undefined,
  describe: () => string,
  describeServer: () => string,
): boolean {
  const [renders] = useState<Renders>({});
  const [, render] = useState<object>();
  const id = loaded?.id;

  function listen(update: () => void): () => void {
    function onChange(): void {
      const now = renders.describe?.();
      if (now === renders.described) return;
      renders.described = now;
      if (mustWaitForStream()) startTransition(() => render({}));
      else update();
    }
    const subscriber = { id, settled, onChange };
    store.subscribers.add(subscriber);
    return () => {
      store.subscribers.delete(subscriber);
      const { threwOn } = renders;
      // Other hooks of the state may be removed in the same commit.
      if (threwOn) queueMicrotask(() => store.onThrow(threwOn));
    };
  }
  const subscribe = useCallback(
    (update: () => void) => {
      renders.stopEarly?.();
      return listen(update);
    },
    [store, id, settled],
  );
  let isHydrating = false;
  const rendered = useSyncExternalStore(subscribe, describe, () => {
    isHydrating = true;
    return describeServer();
  });
  // React subscribes only in a passive effect. Without a render, it would reset what is typed before that.
  useCommit(() => (renders.stopEarly ??= listen(() => render({}))), []);

  // Nobody is told of an error in a render. But React renders, meets the error and removes the component in
  // one task. One that has suspended, or whose route is left, is removed without a render before it.
  renders.unfinished = loaded;
  queueMicrotask(() => {
    renders.unfinished = undefined;
  });
  // This runs before any layout effect, which may change the store.
  useInsertionEffect(() => {
    Object.assign(renders, { unfinished: undefined, describe, described: rendered });
  });
  // An insertion effect is cleaned up at once on removal, and unlike a layout effect not when
  // Suspense hides the component.
  useInsertionEffect(
    () => () => {
      renders.threwOn = renders.unfinished;
    },
    [],
  );
  return isHydrating;
}
