import { onThisHost, ownPath } from "../../query/index.js";
import { isSameQuery } from "./page.js";
import { navigateQuietly } from "./quiet.js";
import type { Router, RouterLocation } from "./router.js";

/** The options of the hook's navigation that differ from one to the next. */
export interface NavigateOptions {
  /** No loader runs, and no blocker asks. */
  isQuiet?: boolean;
  replace: boolean;
  preventScrollReset: boolean;
  viewTransition?: boolean;
}

/**
 * Takes the router to another query, and keeps the rest of its location. The masks come from a `rendered`
 * location, since the router's own has the basename in them.
 */
export async function navigateTo(
  router: Router,
  query: string,
  { isQuiet, ...given }: NavigateOptions,
  { mask, unstable_mask }: RouterLocation,
): Promise<unknown> {
  const { pathname, search, hash, state } = router.state.location;
  const to = onThisHost(ownPath(pathname)) + query + hash;
  const options = { ...given, state, mask, unstable_mask };
  if (isQuiet) return navigateQuietly(router, to, options);
  // With a hash, the router takes a navigation to its own address for a jump within the page.
  return hash && isSameQuery(query, search) ? router.revalidate() : router.navigate(to, options);
}
