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

/** The value, or the loader's if a visitor has typed something that is none. */
function parseField(loaded: LoadedState, field: Field, typed: string, formats?: Formats): unknown {
  try {
    const value = readField(field, typed, formats);
    if (!isEmptied(value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, loaded.serialized[field.name]!, formats);
}

/** Parses a view. The state, or else each value, is that of the first `earlier` one that is equal. */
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
      // A pager, say, needs no pair for a field that it never looks at.
      Object.defineProperty(state, name, { enumerable: true, get: () => pairOf(field, {}) });
      continue;
    }
    const equal = findEqual([field]);
    state[name] = equal ? equal.state[name] : parseField(loaded, field, serialized[name]!, formats);
  }
  return { shape, serialized, state };
}
