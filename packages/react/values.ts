import { byName, type Field, readField, type Texts } from "../query/index.js";
import type { Answer } from "./store/answer.js";

export type Values = Record<string, unknown>;

/** The value of a text, or `fallback` if a visitor has typed something that is none. */
function readOr(field: Field, text: string, fallback: string): unknown {
  try {
    const value = readField(field, text);
    const isNumeric = typeof value === "number" || value instanceof Date;
    if (!isNumeric || !Number.isNaN(+value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, fallback);
}

/** Reads texts as a state. What has not changed since the last call keeps its identity. */
export function createReader(): (answer: Answer, texts: Texts) => Values {
  let lastTexts: Texts = {};
  let values: Values = {};
  return (answer, texts) => {
    const differs = ({ name }: Field): boolean => texts[name] !== lastTexts[name];
    if (answer.fields.some(differs)) {
      values = byName(answer.fields, (field) =>
        differs(field)
          ? readOr(field, texts[field.name]!, answer.texts[field.name]!)
          : values[field.name],
      );
    }
    lastTexts = texts;
    return values;
  };
}
