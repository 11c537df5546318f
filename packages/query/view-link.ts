import type { Serialized } from "./field.js";
import {
  createBaseLinker,
  createLinkWriter,
  type LinkWriter,
  ownPath,
  withoutIndex,
} from "./link.js";
import { fieldsOf, type LoadedState, type PageField } from "./loaded-state.js";
import { completePatch, writePatch } from "./patch.js";
import type { Formats } from "./serialize.js";

// The links of a view. The hook and the server both make theirs here.

export type Link = (patch?: Record<string, unknown>, base?: string) => string;

/** The states of a page at one address, and the values that they show. */
export interface PageView {
  states: LoadedState[];
  view: Serialized;
  location: { pathname: string; search: string };
}

/** A state, and its parent as the page has it. */
export function familyOf(states: LoadedState[], own: LoadedState): LoadedState[] {
  return [own, ...states.filter(({ name }) => name === own.parent?.name)];
}

export function childrenOf(states: LoadedState[], own: LoadedState): LoadedState[] {
  return states.filter(({ parent }) => parent?.name === own.name);
}

/**
 * Prepares links to the page itself. They have the states that are pinned, and the `needed` ones. The
 * parameters of any other state stay as they are, but its personal ones go.
 */
export function createPageWriter(
  states: LoadedState[],
  needed: LoadedState[],
  search: string,
): LinkWriter<PageField> {
  const forms = states.map((state) => ({
    ...state,
    fields: state.fields.filter((field) => state.pin || needed.includes(state) || !field.shared),
  }));
  return createLinkWriter(forms, withoutIndex(search));
}

/** Makes the `link` of one state. */
export function createViewLink(
  { states, view, location }: PageView,
  own: LoadedState,
  formats?: Formats,
): Link {
  const fields = fieldsOf(states);
  const family = familyOf(states, own);
  const needed = [...family, ...childrenOf(states, own)];
  const toPage = createPageWriter(states, needed, location.search);
  const toBase = createBaseLinker(family);
  return (given = {}, base) => {
    const patch = completePatch(fields, view, own, writePatch(own, given, formats));
    // A personal field is written only if the patch has it.
    const serialize = ({ id, shared }: PageField): string | false =>
      patch[id] ?? (shared && view[id]!);
    return base === undefined
      ? toPage(serialize, ownPath(location.pathname))
      : toBase(serialize, base);
  };
}
