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
    named[name] = isEmptied(patch[name])
      ? field.serializedDefault
      : writeField(field, patch[name], formats);
  }
  return named;
}

/**
 * The fields that a change to the `named` ones resets, among those that are `resettable`.
 * `changes` says whether a field gets another value, by being named or by being reset.
 */
export function findResets<Own extends Field>(
  resettable: Own[],
  named: string[],
  changes: (name: string, reset?: Own) => boolean,
): Own[] {
  const resets: Own[] = [];
  const isCause = (name: string): boolean => {
    const reset = findByName(resets, name);
    return (!!reset || named.includes(name)) && changes(name, reset);
  };
  const isNext = (field: Own): boolean =>
    field.resetOn.some(isCause) && !named.includes(field.name) && !resets.includes(field);
  // One reset can cause another.
  for (let next = resettable.find(isNext); next; next = resettable.find(isNext)) resets.push(next);
  return resets;
}

/** Adds to `change` the defaults of the fields that it resets, starting from the view `serialized`. */
export function addResets(fields: Field[], serialized: Serialized, change: Serialized): Serialized {
  const changes = (name: string, reset?: Field): boolean =>
    (reset?.serializedDefault ?? change[name]) !== serialized[name];
  const writable = fields.filter((field) => field.params.length);
  for (const field of findResets(writable, Object.keys(change), changes))
    change[field.name] = field.serializedDefault;
  return Object.assign(
    change,
    findMovingDates(fields, (name) => change[name] ?? serialized[name]),
  );
}

/**
 * The dates of a view that spell today and mean their moving default, each with that default. They do
 * while no such date is on another day. Once one has been picked, the others stay as they are spelt.
 */
export function findMovingDates(
  fields: Field[],
  read: (name: string) => string | undefined,
): Serialized {
  const moving: Serialized = {};
  for (const { name, today, serializedDefault } of fields) {
    if (!today) continue;
    const value = read(name) ?? serializedDefault;
    if (value === today) moving[name] = serializedDefault;
    else if (value !== serializedDefault) return {};
  }
  return moving;
}
