import type { Answer } from "./answer.js";

// What the store needs of a router. Remix 2 and React Router agree on all of it.

export interface RouterLocation {
  pathname: string;
  search: string;
  hash: string;
  key: string;
  state?: { _isRedirect?: boolean } | null;
  /** The address bar shows this in its place. */
  mask?: object;
}

/** A navigation or a fetcher. */
export interface Traffic {
  /** Where a navigation is going. */
  location?: RouterLocation;
  formMethod?: string;
  data?: unknown;
}

export interface RouterState {
  location: RouterLocation;
  navigation: Traffic;
  revalidation?: string;
  fetchers?: Map<string, Traffic>;
}

/** The router itself, which knows of a navigation before React has rendered it. */
export interface Router {
  state: RouterState;
  createHref?(to: RouterLocation & { state: null }): string;
  subscribe(listener: () => void): unknown;
}

/** What one render has on screen. */
export interface Page extends RouterState {
  answers: Answer[];
  /** It was reached by Back or Forward. */
  traversed: boolean;
  navigate(
    to: string,
    options: { replace: boolean; preventScrollReset: boolean; state: unknown },
  ): unknown;
}

/** Whether an action runs, or the loaders that follow it. */
export function isSubmitting({ navigation, fetchers }: RouterState): boolean {
  return [navigation, ...(fetchers?.values() ?? [])].some(
    ({ formMethod = "get" }) => !/get/i.test(formMethod),
  );
}
