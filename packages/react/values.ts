import {
  byName,
  type Field,
  type Formats,
  isEmptied,
  pairOf,
  readField,
  spellToday,
  type Texts,
} from "../query/index.js";
import type { Answer } from "./store/answer.js";

export type Values = Record<string, unknown>;

/** A state, and the texts that it was read from. */
export interface Reading {
  shape: string;
  texts: Texts;
  values: Values;
}

/** The value of a text, or `fallback` if a visitor has typed something that is none. */
function readOr(field: Field, text: string, fallback: string, formats?: Formats): unknown {
  try {
    const value = readField(field, text, formats);
    if (!isEmptied(value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, fallback, formats);
}

/** Reads texts as a state. It, or else each value, is that of the first `earlier` one that is equal. */
export function readState(
  answer: Answer,
  given: Texts,
  formats: Formats | undefined,
  earlier: (Reading | undefined)[],
): Reading {
  const { shape, fields } = answer;
  const texts = byName(fields, (field) => spellToday(field, given[field.name]!));
  const known = earlier.filter((reading): reading is Reading => reading?.shape === shape);
  const same = known.find((reading) =>
    fields.every(({ name }) => reading.texts[name] === texts[name]),
  );
  if (same) return same;
  const values: Values = {};
  for (const field of fields) {
    const { name } = field;
    if (field.format === "custom" && !formats?.[name]) {
      // A pager, say, needs no pair for a field that it never looks at.
      Object.defineProperty(values, name, { enumerable: true, get: () => pairOf(field, {}) });
      continue;
    }
    const equal = known.find((reading) => reading.texts[name] === texts[name]);
    values[name] = equal
      ? equal.values[name]
      : readOr(field, texts[name]!, answer.texts[name]!, formats);
  }
  return { shape, texts, values };
}
