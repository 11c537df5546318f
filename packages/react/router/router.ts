// What the hook needs of a router. Remix 2 and React Router agree on all of it.

export interface RouterLocation {
  pathname: string;
  search: string;
  hash: string;
  key: string;
  state?: { _isRedirect?: boolean } | null;
  /** The address that the address bar shows in place of this location. Before 7.15 it has the other name. */
  mask?: object;
  unstable_mask?: object;
}

/** A navigation or a fetcher. */
interface Transfer {
  state: string;
  /** Where a navigation is going. */
  location?: RouterLocation;
  formMethod?: string;
}

export type ShouldRevalidate = (args: {
  nextUrl: URL;
  formMethod?: string;
  defaultShouldRevalidate: boolean;
}) => boolean;

/** A blocker has a `location` from its prompt until the visitor stays or has left. */
interface Blocker {
  location?: RouterLocation;
  proceed?(): void;
}

export interface RouterState {
  initialized: boolean;
  location: RouterLocation;
  historyAction: string;
  navigation: Transfer;
  revalidation: string;
  matches: { route: { id: string; shouldRevalidate?: ShouldRevalidate } }[];
  loaderData: Record<string, unknown>;
  actionData: unknown;
  errors: unknown;
  fetchers: Map<string, Transfer>;
  blockers: Map<string, Blocker>;
}

/** The router itself, which knows of a navigation before React has rendered it. */
export interface Router {
  state: RouterState;
  navigate(to: string, options: object): Promise<void>;
  revalidate(): unknown;
  subscribe(listener: () => void): unknown;
  /** A stand-in for a router has neither of these. */
  createHref?(to: { pathname: string }): string;
  encodeLocation?(to: string): { pathname: string };
}

/** Tells one location from another. A router's hooks give copies, and an anchor's entry has no key of its own. */
export function idOf({ key, search, hash }: RouterLocation): string {
  return key + search + hash;
}

function isMutation({ formMethod = "get" }: Transfer): boolean {
  return !/get/i.test(formMethod);
}

/** Whether an action runs, or the loaders that follow it. */
export function isActing({ navigation, fetchers }: RouterState): boolean {
  return [navigation, ...fetchers.values()].some(isMutation);
}

/** Whether a fetcher loads, and not because it has run an action. */
export function isFetching({ fetchers }: RouterState): boolean {
  return [...fetchers.values()].some((one) => one.state === "loading" && !isMutation(one));
}

/** Whether the page waits for its loaders or for an action. */
export function isLoading(state: RouterState): boolean {
  return !!state.navigation.location || state.revalidation !== "idle" || isActing(state);
}

/** Whether the router is reporting Back, Forward or a jump to an anchor. Its state says so only afterwards. */
export function isTraversal(): boolean {
  return globalThis.event?.type === "popstate";
}

/** The blocker that is asking the visitor. Any navigation would close its prompt. */
export function findPrompt({ blockers }: RouterState): Blocker | undefined {
  return [...blockers.values()].find((blocker) => blocker.location);
}

/**
 * The page's query, with any parameters that other code has written to the address bar behind the router's
 * back. A router in memory has no address bar, and is known by not encoding paths.
 */
export function searchInBar(router: Router): string {
  const { pathname, search, mask, unstable_mask } = router.state.location;
  const isInBar =
    !(mask ?? unstable_mask) &&
    router.createHref?.({ pathname }) === location.pathname &&
    router.encodeLocation!("/é").pathname !== "/é";
  return isInBar ? location.search : search;
}
