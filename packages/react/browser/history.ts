import type { Router } from "../store/router.js";
import { Entries } from "./entries.js";

/** The address bar, if it is the router's. */
export class AddressBar {
  readonly #router: Router | undefined;
  #entries: Entries | undefined;

  constructor(router: Router | undefined) {
    this.#router = router;
  }

  /** A hash router keeps its whole address after the "#". */
  #isInHash(): boolean {
    const root = { pathname: "/", search: "", hash: "", key: "", state: null };
    return !!this.#router?.createHref(root).includes("#");
  }

  /** `undefined` for a router in memory, as in a test or a story. Only that one encodes no path. */
  read(): string | undefined {
    const router = this.#router;
    if (!router || router.encodeLocation("/é").pathname === "/é") return undefined;
    this.#entries ??= new Entries(router);
    if (this.#isInHash()) return location.hash.slice(1) || "/";
    return location.pathname + location.search + location.hash;
  }

  write(url: string, push: boolean): void {
    // A path that starts with two slashes would name another host.
    const href = (this.#isInHash() ? `${location.href.split("#")[0]}#` : location.origin) + url;
    if (push) this.#entries?.push(href);
    else history.replaceState(history.state, "", href);
  }

  savedScrollY(): number | undefined {
    return this.#entries?.savedScrollY();
  }
}
