import { writeLink } from "../../query/index.js";
import { type Change, isPending, needsLoader, toPart, withoutTyped } from "./changes.js";
import type { NavigateOptions, Page } from "./router.js";

export interface Navigation {
  to: string;
  options: NavigateOptions;
}

/**
 * The one navigation for all pending changes, from this `query`. `isReloadDue`: it takes over the
 * reload that follows an action or a revalidation.
 */
export function planNavigation(
  { answers, location }: Page,
  query: string,
  changes: Change[],
  isReloadDue: boolean,
): Navigation {
  const pending = changes.filter(isPending);
  const parts = answers.map((answer) => toPart(answer, withoutTyped(changes), pending));
  const loads = isReloadDue || pending.some((change) => needsLoader(change, changes));
  return {
    to: writeLink(location.pathname + query + location.hash, parts),
    options: {
      replace: !pending.some((change) => change.push),
      preventScrollReset: !pending.some((change) => change.scrollsToTop),
      state: location.state,
      viewTransition: pending.some((change) => change.viewTransition),
      defaultShouldRevalidate: loads ? undefined : false,
    },
  };
}
