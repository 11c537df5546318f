import {
  byId,
  checkClash,
  familyOf,
  fieldsOf,
  findByName,
  type LoadedState,
} from "../../query/index.js";
import { applyEarlyInput } from "../controls/bind.js";
import { reportMismatches } from "../controls/mismatches.js";
import { type Page, readPage } from "../router/page.js";
import type { Router, RouterLocation } from "../router/router.js";
import { type Screen, screenOf } from "../store/screen.js";
import { Store } from "../store/store.js";
import { checkName, describeMissing } from "../store/warnings.js";
import type { HookOptions } from "./types.js";
import { useCommit, useSubscription } from "./use-subscription.js";

/** What an adapter reads of its framework, in one render. */
export interface Binding {
  router: Router;
  location: RouterLocation;
  /** The routes on the page, from the root. Version 8 has only `loaderData`, and the early ones only `data`. */
  matches: { data?: unknown; loaderData?: unknown }[];
  /** How many routes there are from the root to the component's own. */
  depth: number;
  /** Some loader has given no data: this is an error page, or a fallback before the first. */
  isIncomplete: boolean;
}

/** One state as one render shows it. */
export interface Render {
  store: Store;
  page: Page;
  screen: Screen;
  /** It is absent on an incomplete page, and where an optional state is not on the page. */
  loaded: LoadedState | undefined;
  /** The state, and its parent if it has one. */
  family: LoadedState[];
}

const stores = new WeakMap<Router, Store>();

/** Finds a state, and renders the component again when what it shows has changed. */
export function usePage(
  { router, location, matches, depth, isIncomplete }: Binding,
  name: string | undefined,
  { optional, fallback, settled, watch }: HookOptions<object> & { watch?: readonly string[] } = {},
): Render {
  if (process.env.NODE_ENV !== "production") checkName(name);
  const store = stores.get(router) ?? new Store(router);
  stores.set(router, store);

  const routes = matches.map((match) => match.loaderData ?? match.data);
  const page = readPage(routes, location);
  // Where the wanted state may be missing, the nearest state may be another one. The fallback's
  // fields tell them apart.
  const mayBeMissing = optional || isIncomplete;
  const wanted = Object.keys((mayBeMissing && fallback) || {});
  const candidates = name
    ? page.states.filter((state) => state.name === name)
    : readPage(routes.slice(0, depth), location).states;
  const loaded = candidates.find(({ fields }) => wanted.every((own) => findByName(fields, own)));
  const family = loaded ? familyOf(page.states, loaded) : [];

  /** A text that changes when the component has to render. */
  function describe({ shown, settled, typed, isPending }: Screen): string {
    const ids = watch?.map((own) => loaded?.id + own) ?? Object.keys(shown);
    const values = ids.map((id) => [shown[id], settled[id], typed?.texts?.[id]]);
    return JSON.stringify([values, !watch && isPending]);
  }
  const look = (): Screen => screenOf(readPage(routes, location), family, store, settled);
  // Hydration must render what the server did.
  const asLoaded = (): Screen =>
    screenOf({ ...page, view: byId(fieldsOf(page.states), (field) => field.loaded) }, family);
  const isHydrating = useSubscription(
    store,
    loaded,
    settled,
    () => describe(look()),
    () => describe(asLoaded()),
  );
  useCommit(() => {
    store.commit(page, family);
    if (process.env.NODE_ENV !== "production" && loaded) reportMismatches(loaded);
    if (isHydrating && loaded) applyEarlyInput(store, loaded);
  });

  // These errors are not thrown on an error page, which must be able to show them.
  if (process.env.NODE_ENV !== "production" && !isIncomplete) checkClash(page.states);
  if (!loaded && !mayBeMissing) {
    throw Error(process.env.NODE_ENV !== "production" ? describeMissing(name) : "No state.");
  }
  return {
    store,
    page,
    screen: isHydrating ? asLoaded() : screenOf(page, family, store, settled),
    loaded,
    family,
  };
}
