import { isShared, type LinkPart, type Texts } from "../query/index.js";
import type { Loaded } from "./loaded.js";
import type { SetOptions } from "./types.js";

/** One call of `set`, from when it shows until the router has dealt with it. */
export interface Change extends SetOptions {
  name: string;
  texts: Texts;
  /** It needs a loader. */
  deep?: boolean;
  /** It deserves a history entry. */
  push: boolean;
}

// A page has one address, so all its hooks share what follows. A server never writes to it.

/** Waiting for their navigation. */
export const queued: Change[] = [];
/** Waiting for its end. */
export const sent: Change[] = [];

/** Renders one hook again. A ticket must be rendered in a transition. */
export const listeners = new Set<(ticket?: object) => void>();

export const notify = (ticket?: object): void => {
  for (const listener of listeners) listener(ticket);
};

export const changesOf = (state: Loaded): Change[] =>
  [...sent, ...queued].filter((change) => change.name === state.name);

/** What `set` has changed and no loader has answered yet. */
export const draftOf = (state: Loaded): Texts | undefined => {
  let draft: Texts | undefined;
  for (const change of changesOf(state)) draft = { ...draft, ...change.texts };
  return draft;
};

/** A state as it is on screen, and with the texts that a link names. */
export const toPart = (state: Loaded, named?: Texts): LinkPart => ({
  ...state,
  // An unpinned state's parameters stay as they are, but its personal ones still go.
  fields: state.fields.filter((field) => state.pin || named || !isShared(field)),
  texts: { ...state.texts, ...draftOf(state), ...named },
  named,
});
