import {
  isShared,
  SHALLOW,
  type Texts,
  WRITE_BURST,
  WRITE_INTERVAL,
  writeInbox,
  writeLink,
} from "../query/index.js";
import { draftOf, listeners, notify, queued, sent, toPart } from "./changes.js";
import type { Loaded } from "./loaded.js";
import { pin, reconcile } from "./pin.js";
import type { Page, SetOptions } from "./types.js";

export let page: Page | undefined;
/** The browser's path when `page` was reported. */
let path: string;
/** The location that the router was last seen at or heading for. */
let target: string;
let timer: ReturnType<typeof setTimeout> | undefined;
let nextWrite = 0;
/**
 * Stands for a navigation that was asked for and that the router has not shown yet. A blocked one
 * gives no sign, so each hook renders the ticket in a transition, which commits no sooner than the
 * router's own. When it comes back, the router has either moved or refused.
 */
let ticket: object | undefined;

const isUrgent = (): boolean => queued.some((change) => !change.debounce);

/** Shows these texts at once, and plans their navigation. */
export const addChange = (state: Loaded, texts: Texts, options: SetOptions = {}): void => {
  const shown = toPart(state).texts;
  const fields = state.fields.filter(
    (field) => texts[field.name] && texts[field.name] !== shown[field.name],
  );
  if (!fields.length && !queued.length) return;

  if (!timer || !isUrgent()) {
    // Nobody clicks fast enough to need a wait. Other changes give a request time to end.
    const wait =
      globalThis.event?.type === "click"
        ? 0
        : Math.min(sent[0] ? WRITE_INTERVAL : nextWrite - Date.now(), WRITE_INTERVAL);
    clearTimeout(timer);
    timer = setTimeout(flush, Math.max(options.debounce ?? 0, wait));
  }
  queued.push({
    preventScrollReset: true,
    ...options,
    name: state.name,
    texts,
    deep:
      fields.some((field) => !(options.shallow ?? field.flags & SHALLOW)) ||
      (state.inbox && !writeInbox(state.inbox, toPart(state, texts))),
    push: !options.replace && fields.some(isShared),
  });
  notify();
};

/** Makes one navigation of the queued changes. Shallow ones wait for the page to be at rest. */
const flush = (): void => {
  const [states, at, navigate, navigation] = page!;
  const deep = queued.some((change) => change.deep);
  const push = queued.some((change) => change.push);
  timer = undefined;
  if (path !== location.pathname) queued.length = 0;
  if (!queued.length || (!deep && (navigation.location || ticket))) return;
  nextWrite = Math.max(nextWrite, Date.now() - WRITE_BURST) + WRITE_INTERVAL;

  if (deep) {
    const parts = states.map((state) => toPart(state, draftOf(state)));
    navigate(writeLink(at.pathname + at.search + at.hash, parts), {
      replace: !push,
      preventScrollReset: queued[0]!.preventScrollReset,
      state: at.state,
    });
    ticket = {};
  } else {
    for (const state of states.filter(draftOf)) {
      state.texts = toPart(state).texts;
      state.pin = state.shallow = true;
    }
    pin(page!, push);
  }
  sent.push(...queued.splice(0));
  notify(ticket);
};

/** Takes each committed render of each hook, with the last ticket that the hook has rendered. */
export const report = (rendered: Page, seen: object | undefined, scroll: number): void => {
  const [states, at, , navigation] = rendered;
  const to = navigation.location ?? at;
  const heading = to.key + to.search;
  page = rendered;
  path = location.pathname;
  // The visitor went elsewhere, and a change that still waits must not pull them back.
  if (target !== heading && !ticket) sent.push(...queued.splice(0));
  target = heading;
  if (seen === ticket) ticket = undefined;
  // A form posts to the router's address, which may be an old one, but is no return to it.
  if (navigation.state === "submitting") for (const state of states) state.history = {};
  if (navigation.location || ticket) return;

  // ScrollRestoration goes to the hash even when it is told to prevent a scroll.
  if (at.hash && sent[0]?.preventScrollReset) {
    queueMicrotask(() => scrollTo(scrollX, scroll));
  }
  if (sent.splice(0).length) notify();
  reconcile(rendered, addChange);
  if (!timer) flush();
};

export const subscribe = (listener: (ticket?: object) => void): (() => void) => {
  listeners.add(listener);
  if (ticket) listener(ticket);
  return () => {
    listeners.delete(listener);
    // Later, because StrictMode and a change of route both bring a hook back at once.
    queueMicrotask(() => {
      if (listeners.size) return;
      // The page's only hook may sit in a menu that the same click closes.
      if (isUrgent()) flush();
      queued.length = sent.length = nextWrite = 0;
      ticket = undefined;
    });
  };
};
