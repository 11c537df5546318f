import { type Field, findByName, type Serialized } from "./field.js";
import { type Formats, writeField } from "./serialize.js";

/** What an emptied control gives: `valueAsNumber`'s NaN or an invalid Date. */
export function isEmptied(value: unknown): boolean {
  return (typeof value === "number" || value instanceof Date) && Number.isNaN(+value);
}

/** Serializes the fields that a patch names. Those that only server code changes are left out. */
export function writePatch(
  fields: Field[],
  patch: Record<string, unknown>,
  formats?: Formats,
): Serialized {
  const named: Serialized = {};
  for (const name in patch) {
    const field = findByName(fields, name);
    if (!field?.params.length) continue;
    named[name] = isEmptied(patch[name]) ? field.fallback : writeField(field, patch[name], formats);
  }
  return named;
}

/** Adds to `change` the defaults of the fields that it resets, starting from `serialized`. */
export function addResets(fields: Field[], serialized: Serialized, change: Serialized): Serialized {
  const names = Object.keys(change);
  // The loop reaches the names that it adds, so a reset can cause further ones.
  for (const name of names) {
    if (change[name] === serialized[name]) continue;
    for (const field of fields) {
      if (!field.resetOn.includes(name) || change[field.name] || !field.params.length) continue;
      change[field.name] = field.fallback;
      names.push(field.name);
    }
  }
  return change;
}
