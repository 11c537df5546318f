import { isSameQuery, type Page } from "../router/page.js";
import { isTraversal, type RouterLocation } from "../router/router.js";
import { askedBy } from "./address.js";
import type { Change } from "./changes.js";

// The transitions of the waiting changes, from one stage to the next.

/** Whether `link` could have written this address on the page. Any other only repeats the page's old query. */
export function isOwnLink({ states, location }: Page, to: RouterLocation): boolean {
  const isSamePlace = to.pathname === location.pathname && !to.hash;
  return isSamePlace && isSameQuery(to.search, location.search, states);
}

/** The store's navigation carries the changes. By then React has rendered the links with them. */
export function send(changes: Change[]): void {
  for (const change of changes) Object.assign(change, { stage: "sent", isInLinks: true });
}

/**
 * The app navigates. A change is to follow afterwards if the address has its old value without meaning that, or
 * is silent about it while no action may store another.
 */
export function interrupt(changes: Change[], page: Page, to: RouterLocation, isGet: boolean): void {
  const asked = askedBy(page, to.search);
  const isBack = isTraversal() && to.search !== page.location.search;
  for (const change of changes) {
    const { id, shared } = change.field;
    const isOpen = asked[id] ? asked[id] === page.view[id] : isGet;
    const isMeant = shared && (isBack || (isGet && change.isInLinks && isOwnLink(page, to)));
    change.stage = isOpen && !isMeant ? "interrupted" : "sent";
  }
}

/** How the router has come to a page. */
export interface Arrival {
  /** The navigation was the app's. */
  isApps: boolean;
  /** It has added a history entry. */
  isPushed: boolean;
  /** An action has redirected to another query, and so has said itself what comes next. */
  isOverruled: boolean;
}

/** The router is at this page. The changes that it has taken along are over, and so are those of absent states. */
export function arrive(changes: Change[], { view }: Page, arrival: Arrival): void {
  const { isApps, isPushed, isOverruled } = arrival;
  for (const change of changes) {
    const { stage, gesture, field, value } = change;
    if (stage === "sent" && gesture && isPushed) gesture.hasEntry = true;
    // A change that follows the app's navigation joins the history entry of that.
    if (isApps) change.gesture = undefined;
    const hasArrived = isApps && field.shared && value === view[field.id];
    const hasEnded = stage === "sent" || (stage === "interrupted" && isOverruled);
    change.stage = hasEnded || hasArrived || !view[field.id] ? "over" : "queued";
  }
}

/** Ends changes that need no navigation, or that have broken their page. */
export function end(changes: Change[]): void {
  for (const change of changes) change.stage = "over";
}
