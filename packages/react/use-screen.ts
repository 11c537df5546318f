import {
  startTransition,
  useCallback,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
} from "react";
import { checkClash } from "../query/index.js";
import { createBrowser } from "./browser/browser.js";
import { applyEarlyInput } from "./early-input.js";
import { type Answer, readAnswers } from "./store/answer.js";
import type { Change } from "./store/changes.js";
import type { Page, Router } from "./store/router.js";
import { Store } from "./store/store.js";
import { mustWaitForStream } from "./streaming.js";
import type { HookOptions } from "./types.js";
import { useTrial } from "./use-trial.js";

/** What an adapter reads of its framework, in one render. */
export interface Binding extends Omit<Page, "answers"> {
  /** An object that lasts as long as the page's router, and belongs to no other. */
  owner: object;
  router: Router | undefined;
  /** The loader data of each route on the page, from the root. */
  routes: unknown[];
  /** How many routes there are from the root to the component's own. */
  depth: number;
  /** Some loader has given no answer: this is an error page, or a fallback before the first. */
  isIncomplete: boolean;
}

/** One state as one render shows it. */
export interface Screen {
  store: Store;
  page: Page;
  /** Absent on an incomplete page, and where an optional state is not on the page. */
  answer: Answer | undefined;
  changes: Change[];
}

const stores = new WeakMap<object, Store>();

// React 18 warns of layout effects on the server.
const useCommit = globalThis.document ? useLayoutEffect : () => {};

/** Finds a state, and keeps the store and the component in step. */
export function useScreen(
  binding: Binding,
  name: string | undefined,
  { optional, fallback }: HookOptions<object> = {},
): Screen {
  const { owner, router, routes, depth, isIncomplete } = binding;
  const store = stores.get(owner) ?? new Store(createBrowser(router), router);
  stores.set(owner, store);

  const page = { ...binding, answers: readAnswers(routes) };
  const candidates = name
    ? page.answers.filter((answer) => answer.name === name)
    : readAnswers(routes.slice(0, depth));
  // Where the wanted state may be missing, the nearest one may be another.
  const mayBeMissing = optional || isIncomplete;
  const wanted = Object.keys((mayBeMissing && fallback) || {});
  const answer = candidates.find(({ texts }) => wanted.every((field) => texts[field]));
  const ownName = answer?.name;

  const [, render] = useState<object>();
  const subscribe = useCallback(
    (onChange: () => void) =>
      store.subscribe((only = ownName) => {
        if (only !== ownName) return;
        if (mustWaitForStream()) startTransition(() => render({}));
        else onChange();
      }),
    [store, ownName],
  );
  let isHydrating = false;
  const version = useSyncExternalStore(
    subscribe,
    () => store.version,
    () => {
      isHydrating = true;
      return 0;
    },
  );
  const changes = version ? store.changesOn(page) : [];
  const noteShown = useTrial(store, answer, changes);
  useCommit(() => {
    store.commit(page, changes);
    noteShown();
    if (isHydrating && answer) applyEarlyInput(store, answer);
  });

  // An error page must be able to show these two errors.
  if (!isIncomplete) checkClash(page.answers);
  if (!answer && !mayBeMissing) {
    throw Error(
      `No state ${name ? `"${name}" on this page` : "in this route or above it"}. Return view.json() from a loader, or pass { optional: true }.`,
    );
  }
  return { store, page, answer, changes };
}
