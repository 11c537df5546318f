import {
  byId,
  createPageWriter,
  familyOf,
  fieldsOf,
  findInSearch,
  type LoadedState,
  type PageField,
  readQuery,
  type Serialized,
  withResets,
} from "../../query/index.js";
import { isSameQuery, keptValue, type Page } from "../router/page.js";
import { isTraversal, type RouterLocation } from "../router/router.js";
import type { Gesture } from "./input.js";

// The changes that wait for the router: what they are, the address that they ask for, and their stages.

/** The options of `set`. */
export interface SetOptions {
  /**
   * With `true`, the change replaces the history entry. By default it adds one, unless its field
   * has `replace`.
   */
  replace?: boolean | undefined;
  /**
   * The milliseconds to wait for another call before navigating. `state` changes at once. The
   * default is 0.
   */
  debounce?: number | undefined;
  /** With `false`, the page scrolls to the top, as it does for a link. The default is `true`. */
  preventScrollReset?: boolean | undefined;
  /**
   * Says for this call whether the loader is skipped. By default each field's own `shallow`
   * decides.
   */
  shallow?: boolean | undefined;
  /** Asks the router for a view transition. The default is `false`. */
  viewTransition?: boolean | undefined;
}

/** A value that is on screen before the router has it. Its `debounce` is cleared when that has ended. */
export interface Change extends SetOptions {
  field: PageField;
  value: string;
  /**
   * - `queued`: it waits for its debounce, or for the router.
   * - `interrupted`: a navigation of the app's has left its field open, so it is queued again afterwards.
   * - `sent`: a navigation has taken it along, in its address or in the inbox.
   * - `over`: that navigation has ended, in whichever way. It shows until React has caught up.
   */
  stage: "queued" | "interrupted" | "sent" | "over";
  /** The gesture for which it wants a history entry. */
  gesture?: Gesture | undefined;
  /** The page's links had this value when the visitor last pressed something. */
  isInLinks?: boolean;
}

export function inStage(changes: Change[], stage: Change["stage"]): Change[] {
  return changes.filter((change) => change.stage === stage);
}

/** The changes that the router's page does not have yet. */
export function waitingIn(changes: Change[]): Change[] {
  return changes.filter((change) => change.stage !== "over");
}

export function valuesOf(changes: Change[]): Serialized {
  return Object.fromEntries(changes.map(({ field, value }) => [field.id, value]));
}

export function changesOf(changes: Change[], { id }: LoadedState): Change[] {
  return changes.filter(({ field }) => field.owner === id);
}

export function hasProblem({ problems }: LoadedState, { name }: PageField): boolean {
  return !!problems?.some((problem) => problem.field === name);
}

/**
 * The changes after a `set` of these values. One that takes a queued change back leaves neither. Only the values
 * that the `set` has named can want a history entry, and not those that it resets.
 */
export function withPatch(
  changes: Change[],
  page: Page,
  patch: Serialized,
  options: SetOptions,
  named?: { values: Serialized; gesture: Gesture },
): Change[] {
  const others = changes.filter(({ stage, field }) => stage !== "queued" || !patch[field.id]);
  const waiting = waitingIn(others);
  const view = { ...page.view, ...valuesOf(waiting) };
  const loading = valuesOf(waiting.filter((change) => !change.shallow));

  function toChange(state: LoadedState, field: PageField): Change | [] {
    const { id, shared, loaded } = field;
    const value = patch[id];
    if (!value) return [];
    // A reset of the whole view says that the visitor wants what was only a guess.
    const endsGuess = state.guess && state.fields.every((own) => !own.shared || patch[own.id]);
    const isNew = value !== view[id];
    const isUnseen = isNew || value !== (loading[id] ?? loaded) || hasProblem(state, field);
    const shallow = !endsGuess && ((options.shallow ?? field.shallow) || !isUnseen);
    // A personal field is written whenever it is set, since another tab may have changed it.
    if (shallow && !isNew && shared) return [];
    const wantsEntry = shared && isNew && named?.values[id] && !(options.replace ?? field.replace);
    return {
      ...options,
      field,
      value,
      shallow,
      stage: "queued",
      gesture: wantsEntry ? named.gesture : undefined,
    };
  }
  return [
    ...others,
    ...page.states.flatMap((state) => state.fields.flatMap((field) => toChange(state, field))),
  ];
}

/**
 * The values that must be queued after the router has arrived. They are the resets that the `queued` changes
 * cause among the new values, and the settings that only the hook has.
 */
export function findFollowUps(queued: Change[], before: Page, after: Page): Serialized {
  const patch = valuesOf(queued);
  const resets = withResets(after.fields, after.view, patch);
  return byId(fieldsOf(after.states), (field) => {
    const { id, shared, shallow, inInbox, serializedDefault } = field;
    const [earlier, value] = [before.view[id], after.view[id]];
    if (patch[id] || value === earlier) return undefined;
    if (resets[id] || shared) return resets[id];
    // A link has set it while the router skipped the loader.
    if (value !== keptValue(field)) return value;
    // It is not remembered, so new loader data lacks it.
    const isLost = shallow && !inInbox && value === serializedDefault;
    return isLost && !findInSearch(field, after.location.search) && earlier;
  });
}

/** The query for the page's view with these changes. `search` has the parameters that belong to no state. */
export function queryFor({ states, view }: Page, changes: Change[], search: string): string {
  const needed = states
    .filter((state) => changesOf(changes, state).length)
    .flatMap((state) => familyOf(states, state));
  const values = valuesOf(changes);
  const write = createPageWriter(states, needed, search);
  return write(({ id, shared }) => values[id] ?? (shared && view[id]));
}

/** What a query says of the page's states. */
export function askedBy({ states }: Page, search: string): Partial<Serialized> {
  return Object.assign({}, ...states.map((state) => readQuery(state, search)));
}

/** The states that a reload has brought in another scope, or after a sign-out. */
export function findRescoped(before: Page, after: Page): LoadedState[] {
  const [from, to] = [before.location, after.location];
  const rescoped = after.states.filter(({ name, owner }) =>
    before.states.some((old) => old.name === name && old.owner !== owner && !old.built),
  );
  return from.pathname === to.pathname && isSameQuery(from.search, to.search) ? rescoped : [];
}

// The transitions from one stage to the next. They are the only functions here that alter a change.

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
interface Arrival {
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
