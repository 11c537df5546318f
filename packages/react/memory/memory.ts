import { byId, type LoadedState, type Serialized } from "../../query/index.js";
import { type Change, changesOf, valuesOf } from "../changes/changes.js";
import { isSameQuery, keptValue, type Page } from "../router/page.js";
import { isActing, isFetching, isLoading, type Router } from "../router/router.js";
import { markReload, writeMemory } from "./cookies.js";

/** A state as a hook has last put it on screen, for the memory to go back to. */
interface Sound {
  state: LoadedState;
  page: Page;
  /** The loaded state on which a render has thrown since. */
  threwOn?: LoadedState;
}

/** Decides which view of each state the memory gets, and which requests may store theirs. */
export class Memory {
  /** The states that a reload has brought in another scope. Their view is that of the old scope. */
  readonly rescoped = new WeakSet<LoadedState>();
  readonly #router: Router;
  /** The sound views, by their states' ids. */
  readonly #sound = new Map<string, Sound>();
  #hasMarked = false;

  constructor(router: Router) {
    this.#router = router;
  }

  /**
   * Makes the memory say a page with these changes. Gives `false` if a changed state does not fit into its
   * inbox. While an action is under way, only a change may overwrite what it stores.
   */
  remember(page: Page, changes: Change[], isActedOn?: boolean, isStart?: boolean): boolean {
    const view = { ...page.view, ...valuesOf(changes) };
    let fits = true;
    for (const state of page.states) {
      const own = changesOf(changes, state);
      const isBroken = this.#sound.get(state.id)?.threwOn === state;
      if (isBroken || this.rescoped.has(state) || (isActedOn && !own.length)) continue;
      const settings = valuesOf(own.filter(({ field }) => !field.shared));
      const isUnseen = own.some((change) => !change.shallow);
      if (!writeMemory(state, view, settings, isUnseen, isStart) && own.length) fits = false;
    }
    return fits;
  }

  /**
   * Puts back the sound view of each state whose render has thrown, or whose own error page this is. Of the
   * personal fields, only those go back that the page or the changes have `tried` with another value.
   */
  recover({ states, location }: Page, tried: Serialized): void {
    for (const { state, page, threwOn } of this.#sound.values()) {
      const current = states.find(({ id }) => id === state.id);
      const hasFailed = current
        ? current === threwOn
        : this.#router.state.errors && location.pathname.startsWith(page.location.pathname);
      if (!hasFailed) continue;
      const settings = byId(state.fields, (field) => {
        const sound = keptValue(field);
        return !field.shared && (tried[field.id] ?? sound) !== sound && sound;
      });
      writeMemory(state, page.view, settings);
    }
  }

  /**
   * Tells the server whether the requests that leave now are reloads. Those are the loads of fetchers and the
   * loads that repeat the page's query, but not those of a navigation that the visitor has chosen.
   */
  markReloads({ states, view, location }: Page): void {
    const { state } = this.#router;
    const going = state.navigation.location;
    const acting = isActing(state);
    const isRescoping = states.some((own) => this.rescoped.has(own));
    let isReload = going ? isRescoping : isLoading(state) || isFetching(state);
    // A fetcher that reloads after an action must not store its view before a redirect has read the memory.
    if (going && acting) isReload = isFetching(state) || isSameQuery(going.search, location.search);
    // Reading the cookies can take a millisecond. A navigation must not leave with another tab's mark.
    if (!isReload && !going && !this.#hasMarked) return;
    this.#hasMarked = isReload;
    // After an action, and in another scope, the memory knows better than the screen.
    for (const own of states) markReload(own, isReload, acting || isRescoping ? undefined : view);
  }

  onRender(state: LoadedState, page: Page): void {
    this.#sound.set(state.id, { state, page });
  }

  onThrow(state: LoadedState): void {
    const sound = this.#sound.get(state.id);
    if (sound) sound.threwOn = state;
  }

  /** What an action has stored or forgotten is not to be undone. */
  onAction(): void {
    this.#sound.clear();
  }
}
