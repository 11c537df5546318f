import type { Router } from "../store/router.js";

/** Chromium calls a window's listeners in the order they were added, capturing or not. */
function beforePopState(listener: () => void): void {
  const { navigation } = globalThis as { navigation?: EventTarget };
  if (!navigation) addEventListener("popstate", listener, true);
  navigation?.addEventListener("currententrychange", (event) => {
    if ((event as { navigationType?: string }).navigationType === "traverse") listener();
  });
}

/** The address bar, changed in a way that keeps the router's count of history entries right. */
export class AddressBar {
  readonly #router: Router | undefined;
  /** How many entries the router's count lacks, while it stays on the location with this key. */
  #lag = { entries: 0, key: "" };
  #isListening = false;

  constructor(router: Router | undefined) {
    this.#router = router;
  }

  /** A hash router keeps its whole address after the "#". */
  #isInHash(): boolean {
    const root = { pathname: "/", search: "", hash: "", key: "", state: null };
    return !!this.#router?.createHref?.(root).includes("#");
  }

  read(): string {
    if (this.#isInHash()) return location.hash.slice(1) || "/";
    return location.pathname + location.search + location.hash;
  }

  write(url: string, push: boolean): void {
    // A path that starts with two slashes would name another host.
    const href = (this.#isInHash() ? `${location.href.split("#")[0]}#` : location.origin) + url;
    if (!push) {
      history.replaceState(history.state, "", href);
      return;
    }
    history.pushState({ ...history.state, idx: history.state?.idx + 1 }, "", href);
    this.#noteLag(this.#currentLag() + 1);
    if (!this.#isListening) beforePopState(() => this.#hideLag());
    this.#isListening = true;
  }

  #noteLag(entries: number): void {
    this.#lag = { entries, key: history.state?.key ?? "default" };
  }

  /** The router counts anew whenever it writes an entry, which gives it a new key. */
  #currentLag(): number {
    const state = this.#router?.state;
    const keys = [state?.location.key, state?.navigation.location?.key];
    return keys.includes(this.#lag.key) ? this.#lag.entries : 0;
  }

  /**
   * A blocker undoes Back by the difference between the entry's `idx` and the router's count, and a
   * difference of 0 reloads the page. So the router's listener, which runs next, is shown an `idx`
   * that lags as much. Only the object in `history.state` changes, and not the entry.
   */
  #hideLag(): void {
    const entry = history.state;
    const entries = entry ? this.#currentLag() : 0;
    this.#noteLag(entries);
    if (!entries) return;
    entry.idx -= entries;
    addEventListener(
      "popstate",
      () => {
        entry.idx += entries;
      },
      { once: true },
    );
  }
}
