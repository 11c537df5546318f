import { searchIn, withoutIndex, writeLink } from "../../query/index.js";
import type { Browser } from "../browser/browser.js";
import {
  findValue,
  inStage,
  isMoving,
  type Optimistic,
  pendingOf,
  toPart,
  waitingForLoader,
  withoutTyped,
} from "../optimistic/value.js";
import { askedFor, type LoadedState } from "../router/loaded-state.js";
import type { NavigateOptions, Page } from "../router/types.js";

/** Gives the address bar's address, unless the app has masked it. A mask is left alone. */
function addressOf(browser: Browser, page: Page): string | undefined {
  return page.location.mask ? undefined : browser.address();
}

/** Makes the address bar say what is on screen, behind the router's back. `changed` has just been set. */
export function pin(
  browser: Browser,
  page: Page,
  values: Optimistic[],
  changed: Optimistic[],
  push: boolean,
): void {
  const address = addressOf(browser, page);
  // A state that was built with the site knows nothing of this address.
  if (!address || page.states.some((loaded) => loaded.built)) return;
  const parts = page.states.map((loaded) =>
    toPart(
      findValue(changed, loaded) ? { ...loaded, pin: true } : loaded,
      inStage(values, "shallow"),
    ),
  );
  const url = writeLink(address, parts);
  // Writing sorts and respells the other parameters, which may be signed. So it happens only if the
  // states' own have changed.
  if (writeLink(url, []) !== writeLink(address, [])) browser.writeAddress(url, push);
}

/**
 * Whether the queued values need a navigation. With `restore: "redirect"` shallow ones do too,
 * since other code reads the router's query.
 */
export function needsRouter(values: Optimistic[]): boolean {
  return inStage(values, "queued").some((value) => {
    const { options, loaded, field } = value;
    return (!options.shallow || (loaded.redirects && field.shared)) && isMoving(value, values);
  });
}

/** The page's query. Other code writes to the address bar behind the router's back too, so that counts. */
export function searchOf(browser: Browser, page: Page): string {
  return withoutIndex(searchIn(addressOf(browser, page) ?? page.location.search));
}

/** Where the one navigation for all pending values goes. */
export function targetOf(browser: Browser, page: Page, values: Optimistic[]): string {
  const { states, location } = page;
  const parts = states.map((loaded) => toPart(loaded, withoutTyped(values), pendingOf(values)));
  return writeLink(location.pathname + searchOf(browser, page) + location.hash, parts);
}

/**
 * Gives the options of our navigation. With `isReloadDue`, it must run the loaders, since it takes
 * over an action's or a revalidation's reload.
 */
export function optionsOf(page: Page, values: Optimistic[], isReloadDue: boolean): NavigateOptions {
  const pending = pendingOf(values);
  return {
    replace: !pending.some((value) => value.entry),
    preventScrollReset: pending.every(({ options }) => options.preventScrollReset !== false),
    state: page.location.state,
    viewTransition: pending.some(({ options }) => options.viewTransition),
    defaultShouldRevalidate: isReloadDue || waitingForLoader(values).length ? undefined : false,
  };
}

/** Whether a query asks for the view on screen, with the page's other parameters. */
export function asksForScreen(
  browser: Browser,
  page: Page,
  values: Optimistic[],
  search: string,
): boolean {
  const parts = page.states.map((loaded) => toPart(loaded, withoutTyped(values)));
  const isAsked = (loaded: LoadedState, index: number): boolean =>
    loaded.fields.every((field) =>
      [undefined, parts[index]!.serialized[field.name]].includes(askedFor(loaded, field, search)),
    );
  return (
    page.states.every(isAsked) &&
    writeLink(withoutIndex(search), parts) === writeLink(searchOf(browser, page), parts)
  );
}
