import type { Router } from "../router/types.js";

/** What is used of the Navigation API. */
interface Navigation {
  currentEntry: { index: number };
  addEventListener(
    type: "currententrychange",
    listener: (event: { navigationType: string; from: { index: number } }) => void,
  ): void;
}

/**
 * Gives the router's number of the current history entry. An anchor's entry has none, which the
 * router takes for 0.
 */
function currentIndex(): number {
  return history.state?.idx || 0;
}

/** Adds history entries behind the router's back, and keeps its blockers and scrolling right. */
export class Entries {
  /** The number of the entry that the router believes it is on. */
  #count = currentIndex();
  /** The number of the entry that the browser was last seen on. */
  #index = currentIndex();
  #shownId = this.#currentId();
  /**
   * The scroll positions of entries that share a key. The router keeps only one position for each
   * key.
   */
  readonly #scrolls = new Map<string, number>();

  constructor(router: Router) {
    let { location } = router.state;
    router.subscribe(() => {
      if (router.state.location === location) return;
      location = router.state.location;
      if (this.#scrolls.has(this.#shownId)) this.#scrolls.set(this.#shownId, scrollY);
      if (router.state.historyAction !== "POP") this.#recount();
      this.#shownId = this.#currentId();
    });

    // In Chromium the router's `popstate` listener runs before ours, so this uses the Navigation
    // API's earlier event.
    const { navigation } = globalThis as { navigation?: Navigation };
    navigation?.addEventListener("currententrychange", ({ navigationType, from }) => {
      const isTraversal = navigationType === "traverse";
      // An entry that another library or an anchor has made has no number, and the router needs one
      // to undo a blocked Back.
      const state = history.state ?? (isTraversal && {});
      if (typeof state === "object" && !("idx" in state)) {
        history.replaceState({ ...state, idx: this.#index }, "");
      }
      if (isTraversal) this.#showDistance(navigation.currentEntry.index - from.index);
    });
    addEventListener(
      "popstate",
      () => {
        if (!history.state) this.#recount();
        else if (!navigation) this.#showDistance(currentIndex() - this.#index);
      },
      true,
    );
  }

  /** Notes that the router has taken its count from the current entry. */
  #recount(): void {
    this.#index = currentIndex();
    this.#count = this.#index;
  }

  /**
   * Identifies the current entry. The key alone does not, since an entry that the hook adds has
   * that of the one before.
   */
  #currentId(): string {
    return `${history.state?.key} ${this.#index}`;
  }

  push(href: string): void {
    this.#scrolls.set(this.#shownId, scrollY);
    this.#index = currentIndex() + 1;
    history.pushState({ ...history.state, idx: this.#index }, "", href);
    this.#shownId = this.#currentId();
    this.#scrolls.set(this.#shownId, scrollY);
  }

  savedScrollY(): number | undefined {
    return history.scrollRestoration === "manual" ? this.#scrolls.get(this.#shownId) : undefined;
  }

  /**
   * A blocker undoes Back by the difference between the entry's `idx` and the router's count, and a
   * difference of 0 reloads the page. So the router's listener, which runs next, is shown an `idx`
   * at the true distance. Only the object in `history.state` changes, and not the entry.
   */
  #showDistance(distance: number): void {
    // Another library's state may be a number or a text.
    const entry = Object(history.state);
    const { idx } = entry;
    this.#index = currentIndex();
    this.#count += distance;
    entry.idx = this.#count;
    addEventListener("popstate", () => Object.assign(entry, { idx }), { once: true });
  }
}
