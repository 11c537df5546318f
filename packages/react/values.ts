import { byName, type Field, type Formats, pairOf, readField, type Texts } from "../query/index.js";
import type { Answer } from "./store/answer.js";

export type Values = Record<string, unknown>;

/** The value of a text, or `fallback` if a visitor has typed something that is none. */
function readOr(field: Field, text: string, fallback: string, formats?: Formats): unknown {
  try {
    const value = readField(field, text, formats);
    const isNumeric = typeof value === "number" || value instanceof Date;
    if (!isNumeric || !Number.isNaN(+value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, fallback, formats);
}

/** Reads texts as a state. What has not changed since the last call keeps its identity. */
export function createReader(): (answer: Answer, texts: Texts, formats?: Formats) => Values {
  let lastTexts: Texts = {};
  let values: Values = {};
  return (answer, texts, formats) => {
    const differs = ({ name }: Field): boolean => texts[name] !== lastTexts[name];
    if (answer.fields.some(differs)) {
      const lacksPair = ({ name, format }: Field): boolean =>
        format === "custom" && !formats?.[name];
      values = byName(
        answer.fields.filter((field) => !lacksPair(field)),
        (field) =>
          differs(field)
            ? readOr(field, texts[field.name]!, answer.texts[field.name]!, formats)
            : values[field.name],
      );
      // A pager, say, needs no pair for a field that it never looks at.
      for (const field of answer.fields.filter(lacksPair)) {
        Object.defineProperty(values, field.name, {
          enumerable: true,
          get: () => pairOf(field, {}),
        });
      }
    }
    lastTexts = texts;
    return values;
  };
}
