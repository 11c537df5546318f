import { byName, isShared, SHALLOW, type Texts, writeInbox, writeLink } from "../query/index.js";
import { notify, queued, toPart } from "./changes.js";
import { findState, type Loaded } from "./loaded.js";
import type { Page } from "./types.js";

// What the page was when it was last at rest: its history entry, its states, and the router's
// query, which lacks whatever `pin` wrote.
let entry: string;
let shown: Loaded[] = [];
let query: string;

/** Makes the address and the inboxes say what is on screen, behind the router's back. */
export const pin = ([states, at]: Page, push?: boolean): void => {
  const url = writeLink(
    location.href,
    states.map((state) => toPart(state)),
  );
  if (url !== location.href) history[push ? "pushState" : "replaceState"](history.state, "", url);
  entry = at.key + location.href;
  for (const state of states) {
    if (state.stored !== state.texts && state.inbox) {
      // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
      document.cookie = writeInbox(state.inbox, state);
    }
    state.stored = state.history[location.search] = state.texts;
  }
};

/** Whether a navigation only repeated the router's outdated query, as `setSearchParams` does. */
const repeatsQuery = (state: Loaded): unknown => {
  const own = (search: string) =>
    `${state.fields.flatMap((field) => new URLSearchParams(search).getAll(field.params[0]!))}`;
  return (
    state.shallow &&
    !state.history[location.search] &&
    own(query) &&
    own(query) === own(location.search)
  );
};

/**
 * Compares a page at rest with the one before it. A loader that ran on the router's outdated query
 * can answer with another view; `restore` then gets the one that was shown.
 */
export const reconcile = (
  page: Page,
  restore: (state: Loaded, texts: Texts, options: { replace: true }) => void,
): void => {
  const [states, at] = page;
  const sameEntry = entry === at.key + location.href;
  // After Back, the browser is on an entry that the router has yet to render.
  if (!sameEntry && at.search !== location.search) return;
  for (const state of states) {
    const before = findState(shown, state.name);
    const texts = state.history[location.search];
    if (texts && texts !== state.texts) {
      // A personal setting belongs to the visitor, not to an address.
      for (const field of state.fields) {
        if (!isShared(field)) texts[field.name] = state.texts[field.name]!;
      }
      state.texts = texts;
      notify();
    }
    if (before?.pin && before !== state && (sameEntry || repeatsQuery(before))) {
      restore(
        state,
        byName(
          before.fields.filter(
            (field) => isShared(field) || (before.shallow && field.flags & SHALLOW),
          ),
          (field) => toPart(before).texts[field.name]!,
        ),
        { replace: true },
      );
    }
  }
  entry = at.key + location.href;
  query = at.search;
  shown = states;
  if (!queued.length) pin(page);
};
