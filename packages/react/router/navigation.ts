import {
  isSubmitting,
  type Page,
  type Router,
  type RouterLocation,
  type RouterState,
} from "./types.js";

/**
 * - `idle`: the router is where it was when the store last reconciled.
 * - `requested`: the store has called `navigate`, and a blocker may refuse.
 * - `ours`: the store's navigation is on its way.
 * - `app`: one of the app's is, and the store waits for it.
 */
export type Status = "idle" | "requested" | "ours" | "app";

/** What has happened since the router was last observed. */
export interface RouterEvents {
  appNavigated: boolean;
  /** A navigation has begun for this location, and not by a redirect. */
  leftFor: RouterLocation | undefined;
  actionBegan: boolean;
  /** Our navigation has its history entry, which React may not have rendered yet. */
  arrivedAt: RouterLocation | undefined;
}

/** The state machine of the navigation. Others hold it as `Readonly`, and call its transitions. */
export class NavigationTracker {
  status: Status = "idle";
  isSubmitting = false;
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

  constructor(router?: Router) {
    this.#router = router;
  }

  request(): void {
    this.status = "requested";
  }

  /**
   * Compares the router's state with the last one. A new location makes the status `ours` if the
   * store requested it, and else `app`.
   */
  observe(state: RouterState): RouterEvents {
    const location = state.navigation.location ?? state.location;
    // The router keeps one object for a navigation, and its hooks make new ones.
    const target = this.#router ? location : location.key;
    const isNew = target !== (this.#target ?? target);
    this.#target = target;

    const { status, isSubmitting: wasSubmitting } = this;
    this.isSubmitting = isSubmitting(state);
    const actionBegan = this.isSubmitting && !wasSubmitting;
    this.acted ||= actionBegan;

    const blocked = [...(state.blockers?.values() ?? [])].find((one) => one.location)?.location;
    if (blocked !== this.#blocked) this.isBlocked = !!blocked;
    this.#blocked = blocked;

    // A redirect goes on with what began it: a navigation, or a fetcher's action.
    const isRedirect = location.state?._isRedirect && (wasSubmitting || status !== "idle");
    const appNavigated = isNew && status !== "requested" && (!isRedirect || status === "idle");
    if (appNavigated) this.status = "app";
    else if (isNew && status === "requested") this.status = "ours";
    return {
      appNavigated,
      leftFor: isNew && !isRedirect ? location : undefined,
      actionBegan,
      arrivedAt: this.status === "ours" && !state.navigation.location ? location : undefined,
    };
  }

  /** Notes that the visitor has turned from a blocker's prompt back to the page. */
  unblock(): void {
    this.isBlocked = false;
  }

  /**
   * Returns to `idle` after a blocker's refusal, or when the last hook `hasLeft`. The next page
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
