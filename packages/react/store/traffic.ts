import {
  isSubmitting,
  type Page,
  type Router,
  type RouterLocation,
  type RouterState,
} from "./router.js";

/**
 * - `resting`: the router is where the last landing left it.
 * - `asking`: the store has asked it to navigate, and a blocker may refuse.
 * - `navigating`: the store's navigation is on its way.
 * - `yielding`: one of the app's is, and the store waits for it.
 */
export type Phase = "resting" | "asking" | "navigating" | "yielding";

/** What has happened since the last look at the router. */
export interface Events {
  /** The app has begun a navigation of its own. */
  appTurned: boolean;
  /** A navigation has begun for this location, and not by a redirect. */
  leftFor: RouterLocation | undefined;
  actionBegan: boolean;
  /** The store's navigation has its history entry, which React may not have rendered yet. */
  arrivedAt: RouterLocation | undefined;
}

/** What the router is doing. */
export class Traffic {
  phase: Phase = "resting";
  isSubmitting = false;
  /** An action has run since the last landing. */
  acted = false;
  /** A blocker is asking the visitor, and any navigation would close its prompt. */
  isPrompting = false;
  /** Absent under `createRemixStub`, where the renders are all that is known of the router. */
  readonly #router: Router | undefined;
  /** Stands for the location that the router was last seen at or heading for. */
  #heading: unknown;
  /** Where the navigation that a blocker has stopped was going. */
  #blocked: unknown;

  constructor(router?: Router) {
    this.#router = router;
  }

  look(state: RouterState): Events {
    const location = state.navigation.location ?? state.location;
    // The router keeps one object for a navigation, and its hooks make new ones.
    const heading = this.#router ? location : location.key;
    const hasTurned = heading !== (this.#heading ?? heading);
    this.#heading = heading;

    const wasSubmitting = this.isSubmitting;
    this.isSubmitting = isSubmitting(state);
    const actionBegan = this.isSubmitting && !wasSubmitting;
    this.acted ||= actionBegan;

    const blocked = [...(state.blockers?.values() ?? [])].find((one) => one.location)?.location;
    if (blocked !== this.#blocked) this.isPrompting = !!blocked;
    this.#blocked = blocked;

    const { phase } = this;
    // A redirect goes on with what began it: a navigation, or a fetcher's action.
    const isRedirect = location.state?._isRedirect && (wasSubmitting || phase !== "resting");
    const appTurned = hasTurned && phase !== "asking" && (!isRedirect || phase === "resting");
    if (appTurned) this.phase = "yielding";
    else if (hasTurned && phase === "asking") this.phase = "navigating";
    return {
      appTurned,
      leftFor: hasTurned && !isRedirect ? location : undefined,
      actionBegan,
      arrivedAt: this.phase === "navigating" && !state.navigation.location ? location : undefined,
    };
  }

  /** Whether the page shows the router at rest, where it is now. */
  isAtRest({ location, navigation }: Page): boolean {
    const now = this.#router?.state;
    if (navigation.location || now?.navigation.location) return false;
    return !now || (now.location.key === location.key && now.location.search === location.search);
  }

  noteLanding(): void {
    this.phase = "resting";
    this.acted = this.isSubmitting;
  }

  /** No page is on screen, so the next one is no turn from the last. */
  forget(): void {
    this.phase = "resting";
    this.#heading = undefined;
  }
}
