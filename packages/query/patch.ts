import { findByName, type Serialized } from "./field.js";
import { findMovingDates, type LoadedState, type PageField } from "./loaded-state.js";
import { type Formats, writeGiven } from "./serialize.js";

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
