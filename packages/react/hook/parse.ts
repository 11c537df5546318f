import {
  byName,
  type Field,
  type Formats,
  isEmptied,
  pairOf,
  readField,
  type Serialized,
  spellToday,
} from "../../query/index.js";
import type { LoadedState } from "../router/loaded-state.js";

export type State = Record<string, unknown>;

/** A state, and what it was parsed from. */
export interface Parsed {
  shape: string;
  serialized: Serialized;
  state: State;
}

/**
 * Parses one field. If the visitor has typed a text that is no value of its type, it gives the
 * loader's value.
 */
function parseField(loaded: LoadedState, field: Field, typed: string, formats?: Formats): unknown {
  try {
    const value = readField(field, typed, formats);
    if (!isEmptied(value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, loaded.serialized[field.name]!, formats);
}

/**
 * Parses a view. It reuses the state, or else single values, of an `earlier` view that is equal, so
 * that they keep their identity.
 */
export function parseView(
  loaded: LoadedState,
  view: Serialized,
  formats: Formats | undefined,
  earlier: (Parsed | undefined)[],
): Parsed {
  const { shape, fields } = loaded;
  const serialized = byName(fields, (field) => spellToday(field, view[field.name]!));
  const findEqual = (some: Field[]): Parsed | undefined =>
    earlier.find(
      (parsed) =>
        parsed?.shape === shape &&
        some.every(({ name }) => parsed.serialized[name] === serialized[name]),
    );
  const same = findEqual(fields);
  if (same) return same;
  const state: State = {};
  for (const field of fields) {
    const { name } = field;
    if (field.format === "custom" && !formats?.[name]) {
      // The missing pair is an error only when the field is read. A pager, say, never reads it.
      Object.defineProperty(state, name, { enumerable: true, get: () => pairOf(field, {}) });
      continue;
    }
    const equal = findEqual([field]);
    state[name] = equal ? equal.state[name] : parseField(loaded, field, serialized[name]!, formats);
  }
  return { shape, serialized, state };
}
