import {
  type Formats,
  isEmptied,
  type LoadedState,
  type PageField,
  pairOf,
  readField,
  spellToday,
} from "../../query/index.js";

export type State = Record<string, unknown>;

/** Gives what the last render has made for the same key, so that it keeps its identity, or else makes it. */
export type Reuse = <Value>(key: string, make: () => Value) => Value;

/** Parses one field. A typed text that is no value of its type gives the loader's value. */
function parseField(field: PageField, serialized: string, formats?: Formats): unknown {
  try {
    const value = readField(field, serialized, formats);
    if (!isEmptied(value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, field.loaded, formats);
}

/** Parses the values that `read` gives. Equal states are the same object, and so are equal values. */
export function toState(
  { name, fields }: LoadedState,
  read: (field: PageField) => string,
  formats: Formats | undefined,
  reuse: Reuse,
): State {
  const state: State = {};
  const keys = fields.map((field) => {
    const serialized = spellToday(field, read(field));
    const key = `${name}.${field.name} ${serialized}`;
    if (field.format === "custom" && !formats?.[field.name]) {
      // The missing pair is an error only when the field is read. A pager, say, never reads it.
      Object.defineProperty(state, field.name, { enumerable: true, get: () => pairOf(field, {}) });
    } else {
      state[field.name] = reuse(key, () => parseField(field, serialized, formats));
    }
    return key;
  });
  return reuse(`state ${keys}`, () => state);
}
