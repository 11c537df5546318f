import { onThisHost, ownPath } from "../../query/index.js";
import { isSameQuery } from "./page.js";
import { findPrompt, type Router, type RouterLocation, type ShouldRevalidate } from "./router.js";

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

// What follows is all that the hook does to a router outside its public options. If a router changes so that it
// stops working, a loader runs that need not have. A test holds it on each supported version.

/** Where the frameworks keep the routes' modules. */
type App = Partial<
  Record<"__remixRouteModules" | "__reactRouterRouteModules", Record<string, object | undefined>>
>;

/**
 * Has the page's routes skip their loaders on the way to this query, until the result is called. A reload or
 * an action that begins meanwhile runs them as usual.
 */
function skipLoaders(router: Router, search: string): () => void {
  // Remix's single fetch and the first releases of React Router 7 also ask the route's module.
  const app = globalThis as App;
  const modules = app.__remixRouteModules ?? app.__reactRouterRouteModules ?? {};
  let isOver = false;
  const undos = router.state.matches.map(({ route }) => {
    const { id, shouldRevalidate: own } = route;
    const module = modules[id];
    const shouldRevalidate: ShouldRevalidate = (args) => {
      const isQuiet =
        !isOver &&
        args.nextUrl.search === search &&
        !args.formMethod &&
        router.state.revalidation === "idle";
      return !isQuiet && (own?.(args) ?? args.defaultShouldRevalidate);
    };
    route.shouldRevalidate = shouldRevalidate;
    modules[id] = module && { ...module, shouldRevalidate };
    return () => {
      route.shouldRevalidate = own;
      modules[id] = module;
    };
  });
  return () => {
    // A later quiet navigation may put this one's functions back.
    isOver = true;
    for (const undo of undos) undo();
  };
}

/** Navigates to another query of this page without running a loader, and without a blocker's prompt. */
export async function navigateQuietly(router: Router, to: string, options: object): Promise<void> {
  const { search } = new URL(to, "http://host");
  const stopSkipping = skipLoaders(router, search);
  await router.navigate(to, {
    ...options,
    defaultShouldRevalidate: false,
    unstable_defaultShouldRevalidate: false,
  });
  const { location, proceed } = findPrompt(router.state) ?? {};
  if (location?.search === search && location.pathname === router.state.location.pathname) {
    // React renders in a later task, so it never sees the prompt.
    proceed?.();
    // That gives nothing to wait for, but the router asks the routes before the next task.
    await new Promise((resolve) => setTimeout(resolve));
  }
  stopSkipping();
}
