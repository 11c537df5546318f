import type { Browser, BrowserEvents } from "../store/browser.js";
import type { Router } from "../store/router.js";
import { AddressBar } from "./history.js";

const CHANNEL = "remix-cookie-state";
const NOT_TYPED = /^(checkbox|radio|range|color|file|select)/;

function typingIn(): unknown {
  const { type, target } = globalThis.event ?? {};
  const isEdit = (type === "input" || type === "change") && target === focused();
  return isEdit && !NOT_TYPED.test((target as HTMLInputElement).type) ? target : undefined;
}

function focused(): unknown {
  return document.activeElement;
}

/** How the document was loaded, if that was by Back or Forward. */
export function traversal(): PerformanceNavigationTiming | undefined {
  const entries = performance.getEntriesByType?.("navigation") as PerformanceNavigationTiming[];
  return entries?.find((entry) => entry.type === "back_forward");
}

/** Writes a line if there is one, and reads the jar. Both throw in a sandboxed frame. */
function accessCookies(line?: string): string {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
    if (line) document.cookie = line;
    // Chromium applies a write later, unless it is read back. A request may be about to leave.
    return document.cookie;
  } catch {
    return "";
  }
}

/** The real browser. Nothing of it is touched before a method is called, so a server can make one. */
export function createBrowser(router: Router | undefined): Browser {
  const addressBar = new AddressBar(router);
  let channel: BroadcastChannel | undefined;
  let heard: BrowserEvents["heard"] | undefined;
  let drag: Event | undefined;

  function endDrag(): void {
    drag = undefined;
  }

  function openChannel(): void {
    // Without a real router there are no other tabs, only other tests.
    if (channel || !router || !globalThis.BroadcastChannel) return;
    channel = new BroadcastChannel(CHANNEL);
    channel.onmessage = ({ data }) => heard?.(data);
  }

  function closeChannel(): void {
    channel?.close();
    channel = undefined;
  }

  function listen(events: BrowserEvents): () => void {
    const handlers: Record<string, (event: Event) => void> = {
      pointerdown(event) {
        drag = event;
        events.used();
      },
      pointerup: endDrag,
      pointercancel: endDrag,
      keydown() {
        // A select's or a context menu keeps the pointer's release to itself.
        endDrag();
        events.used();
      },
      click: events.used,
      focusout: events.blurred,
      prerenderingchange: events.resumed,
      // A message would push the page out of the back-forward cache.
      pagehide: closeChannel,
      pageshow(event) {
        openChannel();
        if ((event as PageTransitionEvent).persisted) events.resumed();
      },
    };
    for (const type in handlers) addEventListener(type, handlers[type]!, true);
    heard = events.heard;
    openChannel();
    return () => {
      for (const type in handlers) removeEventListener(type, handlers[type]!, true);
      closeChannel();
    };
  }

  return {
    address: () => addressBar.read(),
    writeAddress: (url, push) => addressBar.write(url, push),
    readCookies: accessCookies,
    writeCookie: accessCookies,
    isUnopened: () => !!(document as { prerendering?: boolean }).prerendering,
    isReplayed: () => traversal()?.transferSize === 0,
    isClick: () => globalThis.event?.type === "click",
    typingIn,
    focused,
    drag: () => drag,
    scrollY: () => scrollY,
    savedScrollY: () => addressBar.savedScrollY(),
    scrollTo: (y) => scrollTo(scrollX, y),
    now: () => Date.now(),
    setTimer(run, milliseconds) {
      const timer = setTimeout(run, milliseconds);
      return () => clearTimeout(timer);
    },
    listen,
    tell(news) {
      openChannel();
      channel?.postMessage(news);
    },
  };
}
