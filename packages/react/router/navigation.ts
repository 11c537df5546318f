import {
  fetchersOf,
  isReloading,
  isSubmitting,
  type Page,
  type Router,
  type RouterLocation,
  type RouterState,
} from "./types.js";

/**
 * - `idle`: the router is where it was when the store last reconciled.
 * - `requested`: the store has called `navigate`, and the router has yet to start or refuse.
 * - `ours`: the store's navigation is on its way.
 * - `app`: one of the app's is, and the store waits for it.
 */
export type Status = "idle" | "requested" | "ours" | "app";

/** What the router does, in the order in which one change of its state is reported. */
export interface RouterEvents {
  /** A blocker has refused the store's navigation. */
  onRefusal(): void;
  /** The app has taken the router elsewhere, and any navigation of the store's is over. */
  onInterruption(): void;
  /** A navigation of the app's begins, and not by a redirect. `isForm` is for a form that is sent by GET. */
  onAppNavigation(to: RouterLocation, isForm: boolean): void;
  onAction(): void;
  /** A navigation, an action or a revalidation begins. With `isOnlyOne`, no other is on its way. */
  onRequest(isOnlyOne: boolean): void;
  /** The fetchers have this data, some of which may be new. */
  onFetcherData(data: unknown[]): void;
  /** Fetchers reload beside the page after an action. */
  onFetcherReload(): void;
  /** The store's navigation has its history entry, which React may not have rendered yet. */
  onArrival(at: RouterLocation): void;
}

/** The state machine of the navigation. Others hold it as `Readonly`, and call its transitions. */
export class NavigationTracker {
  status: Status = "idle";
  isSubmitting = false;
  isRevalidating = false;
  /** An action has run since the store last reconciled. */
  acted = false;
  /** A blocker is asking the visitor, and any navigation would close its prompt. */
  isBlocked = false;
  /**
   * The router. It is absent under `createRemixStub`, where only the renders tell what the router
   * does.
   */
  readonly #router: Router | undefined;
  /** Stands for the location that the router was last seen at or going to. */
  #target: unknown;
  /** Where the navigation that a blocker has stopped was going. */
  #blocked: unknown;

  #isNavigating = false;
  readonly #events: RouterEvents;

  constructor(events: RouterEvents, router?: Router) {
    this.#events = events;
    this.#router = router;
  }

  request(): void {
    this.status = "requested";
  }

  /**
   * Compares the router's state with the last one, and reports what has happened. A new location makes the
   * status `ours` if the store requested it, and else `app`.
   */
  observe(state: RouterState): void {
    const { navigation } = state;
    const location = navigation.location ?? state.location;
    // The router keeps one object for a navigation, and its hooks make new ones.
    const target = this.#router ? location : location.key;
    const isNew = target !== (this.#target ?? target);
    this.#target = target;

    const { status, isSubmitting: wasSubmitting } = this;
    const wasAtRest = !(wasSubmitting || this.isRevalidating || this.#isNavigating);
    this.isSubmitting = isSubmitting(state);
    this.isRevalidating = state.revalidation === "loading";
    this.#isNavigating = !!navigation.location;
    const actionBegan = this.isSubmitting && !wasSubmitting;
    this.acted ||= actionBegan;

    const blocked = [...(state.blockers?.values() ?? [])].find((one) => one.location)?.location;
    const isRefused = status === "requested" && blocked && blocked !== this.#blocked;
    if (blocked !== this.#blocked) this.isBlocked = !!blocked;
    this.#blocked = blocked;

    // A redirect goes on with what began it: a navigation, or a fetcher's action. The store's own
    // navigation is none, although it keeps the location's state, with any mark of a redirect in it.
    const isOurs = status === "requested";
    const isRedirect =
      !isOurs && location.state?._isRedirect && (wasSubmitting || status !== "idle");
    const isApps = isNew && !isOurs && (!isRedirect || status === "idle");
    const isLeaving = isNew && !isRedirect;
    if (isApps) this.status = "app";
    else if (isNew && isOurs) this.status = "ours";

    const events = this.#events;
    const fetchers = fetchersOf(state);
    if (isRefused) events.onRefusal();
    if (isApps) events.onInterruption();
    if (isApps && isLeaving) events.onAppNavigation(location, navigation.formMethod === "GET");
    if (actionBegan) events.onAction();
    if (isLeaving || actionBegan || (this.isRevalidating && wasAtRest)) events.onRequest(wasAtRest);
    events.onFetcherData(fetchers.map((fetcher) => fetcher.data));
    if (this.isSubmitting && fetchers.some(isReloading)) events.onFetcherReload();
    if (this.status === "ours" && !navigation.location) events.onArrival(location);
  }

  /** Notes that the visitor has turned from a blocker's prompt back to the page. */
  unblock(): void {
    this.isBlocked = false;
  }

  /**
   * Returns to `idle` after a refusal, or when the last hook `hasLeft`. The next page
   * then counts as a first one.
   */
  cancel(hasLeft?: boolean): void {
    this.status = "idle";
    if (hasLeft) this.#target = undefined;
  }

  /** Returns to `idle` once the store has reconciled. */
  finish(): void {
    this.status = "idle";
    this.acted = this.isSubmitting;
  }

  /** Whether a render shows where the router is now, with no navigation on its way. */
  isCurrent({ location, navigation }: Page): boolean {
    const now = this.#router?.state;
    if (navigation.location || now?.navigation.location) return false;
    return !now || (now.location.key === location.key && now.location.search === location.search);
  }
}
