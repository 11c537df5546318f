import { findByName, type Serialized } from "./field.js";
import {
  createBaseLinker,
  createLinkWriter,
  type LinkWriter,
  ownPath,
  withoutIndex,
} from "./link.js";
import { fieldsOf, findMovingDates, type LoadedState, type PageField } from "./loaded-state.js";
import { type Formats, writeGiven } from "./serialize.js";

// A change to a view, with all that it resets, and the link to the result. The hook and the server share this.

/** What an emptied control gives: `valueAsNumber`'s NaN or an invalid Date. */
export function isEmptied(value: unknown): boolean {
  return (typeof value === "number" || value instanceof Date) && Number.isNaN(+value);
}

/** Serializes the fields that a patch names. Those that only server code changes are left out. */
export function writePatch(
  { fields }: LoadedState,
  patch: Record<string, unknown>,
  formats?: Formats,
): Serialized {
  const values: Serialized = {};
  for (const name in patch) {
    const field = findByName(fields, name);
    const value = isEmptied(patch[name]) ? undefined : patch[name];
    if (field?.params[0]) values[field.id] = writeGiven(field, value, formats);
  }
  return values;
}

/** A patch to a view, with the defaults of the fields that it resets. One reset can cause another. */
export function withResets(fields: PageField[], view: Serialized, patch: Serialized): Serialized {
  const isChanged = (id: string): boolean => id in patch && patch[id] !== view[id];
  const reset = fields.find(
    ({ id, params, causes }) => causes.some(isChanged) && params[0] && !(id in patch),
  );
  if (!reset) return patch;
  return withResets(fields, view, { ...patch, [reset.id]: reset.serializedDefault });
}

/** A patch to one state, with all that follows from it for the page's `fields`. */
export function completePatch(
  fields: PageField[],
  view: Serialized,
  state: LoadedState,
  patch: Serialized,
): Serialized {
  const completed = withResets(fields, view, patch);
  return Object.assign(
    completed,
    findMovingDates(state, (id) => completed[id] ?? view[id]),
  );
}

export type Link = (patch?: Record<string, unknown>, base?: string) => string;

/** The states of a page at one address, and the values that they show. */
interface PageView {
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
