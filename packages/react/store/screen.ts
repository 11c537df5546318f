import type { LoadedState, Serialized } from "../../query/index.js";
import { changesOf, valuesOf } from "../changes/changes.js";
import type { Typed } from "../changes/input.js";
import type { Page } from "../router/page.js";
import type { Store } from "./store.js";

/** What a hook shows: the page's values, then the waiting changes, then the focused input's text. */
export interface Screen {
  /** The values with the changes. Links have these. */
  view: Serialized;
  /** The values with what is typed too. */
  shown: Serialized;
  /** The values without the changes that wait for their debounce. */
  settled: Serialized;
  typed: Typed | undefined;
  /** A change of the hook's states is waiting for a loader. */
  isPending: boolean;
}

/** The screen of a hook with these states. One with `isSettled` shows nothing that waits for its debounce. */
export function screenOf(
  page: Page,
  states: LoadedState[],
  store?: Store,
  isSettled?: boolean,
): Screen {
  const all = store?.changesOn(page) ?? [];
  const due = all.filter((change) => !change.debounce);
  const changes = isSettled ? due : all;
  const typed = isSettled ? undefined : store?.input.typed;
  const view = { ...page.view, ...valuesOf(changes) };
  return {
    view,
    shown: { ...view, ...typed?.values },
    settled: { ...page.view, ...valuesOf(due) },
    typed,
    isPending: states.some((state) => changesOf(changes, state).some(({ shallow }) => !shallow)),
  };
}
