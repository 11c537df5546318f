import type { Serialized } from "../../query/index.js";
import type { Router } from "../router/types.js";
import { Entries } from "./entries.js";

const CHANNEL = "remix-cookie-state";
const NOT_TYPED = /^(checkbox|radio|range|color|file|select)/;

/** What one tab tells the others: the memory now holds this view. */
export interface TabMessage {
  id: string;
  /** It is empty if the tab cannot be sure which view the memory holds. */
  texts: Serialized;
  /** The latest change to each personal field that the tab knows of. */
  settings: Partial<Record<string, { serialized: string; at: number }>>;
  /** When the visitor last used the tab. */
  usedAt: number;
}

export interface BrowserEvents {
  /** The visitor presses something in this tab. */
  onPress(): void;
  /** The page was prerendered, and is now opened. */
  onOpen(): void;
  /** The page returns from the back/forward cache. */
  onReturn(): void;
  onBlur(): void;
  /** The visitor presses Enter in an input, which ends what they have typed. */
  onEnter(): void;
  onMessage(message: TabMessage): void;
}

/** How the document was loaded, if that was by Back or Forward. */
export function traversal(): { transferSize: number } | undefined {
  const entries = performance.getEntriesByType?.("navigation") as PerformanceNavigationTiming[];
  return entries?.find((entry) => entry.type === "back_forward");
}

/**
 * All that the store uses of the browser, so that tests can replace it. A server makes one too, but
 * calls no method.
 */
export class Browser {
  /** Stands for the present press of a pointer, from down to up. */
  drag: object | undefined;
  /** Stands for the present focus, until the next blur or Enter. */
  focus: object = {};
  /**
   * The history entries that the hook adds. It is absent until the address bar is known to be the
   * router's.
   */
  entries: Entries | undefined;
  readonly #router: Router | undefined;
  #channel: BroadcastChannel | undefined;
  #events: BrowserEvents | undefined;

  constructor(router: Router | undefined) {
    this.#router = router;
  }

  /** A hash router keeps its whole address after the "#". */
  #isInHash(): boolean {
    return this.#router!.createHref({ pathname: "/", search: "", hash: "" }).includes("#");
  }

  /**
   * Gives the address bar's path, query and hash. A router in memory has no address bar, and is
   * known by not encoding paths.
   */
  address(): string | undefined {
    const router = this.#router;
    if (!router || router.encodeLocation("/é").pathname === "/é") return undefined;
    this.entries ??= new Entries(router);
    if (this.#isInHash()) return location.hash.slice(1) || "/";
    return location.pathname + location.search + location.hash;
  }

  /** Changes the address bar without a word to the router. */
  writeAddress(url: string, push: boolean): void {
    // A path that starts with two slashes would name another host.
    const href = (this.#isInHash() ? `${location.href.split("#")[0]}#` : location.origin) + url;
    if (push) this.entries!.push(href);
    else history.replaceState(history.state, "", href);
  }

  /** Writes a line if there is one, and reads the cookies. Both throw in a sandboxed frame. */
  cookie(line?: string): string {
    try {
      // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
      if (line) document.cookie = line;
      // Chromium applies a write later, unless it is read back. A request may be about to leave.
      return document.cookie;
    } catch {
      return "";
    }
  }

  activeElement(): unknown {
    return document.activeElement;
  }

  /** The focused input, if the event that is being handled is typing in it. */
  typingIn(): unknown {
    const { type, target } = globalThis.event ?? {};
    const isEdit = (type === "input" || type === "change") && target === this.activeElement();
    return isEdit && !NOT_TYPED.test((target as HTMLInputElement).type) ? target : undefined;
  }

  #openChannel(): void {
    // Under a test's stub there is no real router, and a channel would only reach other tests.
    if (this.#channel || !this.#router || !globalThis.BroadcastChannel) return;
    this.#channel = new BroadcastChannel(CHANNEL);
    this.#channel.onmessage = ({ data }) => this.#events?.onMessage(data);
  }

  postMessage(message: TabMessage): void {
    this.#openChannel();
    this.#channel?.postMessage(message);
  }

  /** Gives a function that stops listening. */
  listen(events: BrowserEvents): () => void {
    const endDrag = (): void => {
      this.drag = undefined;
    };
    const closeChannel = (): void => {
      this.#channel?.close();
      this.#channel = undefined;
    };
    const handlers: Record<string, (event: Event) => void> = {
      pointerdown: (event) => {
        this.drag = event;
        events.onPress();
      },
      pointerup: endDrag,
      pointercancel: endDrag,
      keydown: (event) => {
        // No `pointerup` arrives after a select's list or a context menu has opened, so a key ends
        // the drag too.
        endDrag();
        events.onPress();
        const { key, isComposing, target } = event as KeyboardEvent;
        if (key !== "Enter" || isComposing || !(target instanceof HTMLInputElement)) return;
        this.focus = {};
        events.onEnter();
      },
      click: events.onPress,
      focusout: () => {
        this.focus = {};
        events.onBlur();
      },
      prerenderingchange: events.onOpen,
      // A message would push the page out of the back-forward cache.
      pagehide: closeChannel,
      pageshow: (event) => {
        this.#openChannel();
        if ((event as PageTransitionEvent).persisted) events.onReturn();
      },
    };
    for (const type in handlers) addEventListener(type, handlers[type]!, true);
    this.#events = events;
    this.#openChannel();
    return () => {
      for (const type in handlers) removeEventListener(type, handlers[type]!, true);
      closeChannel();
    };
  }
}

/** Whether the event that is being handled is a click. */
export function isClick(): boolean {
  return globalThis.event?.type === "click";
}

/** Whether the browser is prerendering this page, which the visitor may never open. */
export function isPrerendering(): boolean {
  return !!(globalThis.document as { prerendering?: boolean } | undefined)?.prerendering;
}
