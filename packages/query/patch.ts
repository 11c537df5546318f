import type { Field, Texts } from "./field.js";
import { writeField } from "./text.js";

/** The texts that a patch sets: those of the fields that it names, and of those that it resets. */
export const writePatch = (
  fields: Field[],
  texts: Texts,
  patch: Record<string, unknown>,
): Texts => {
  const next: Texts = {};
  // A field that the patch does not name is written as its default.
  const write = (field: Field): void => {
    if (next[field.name] || !field.params[0]) return;
    next[field.name] = writeField(field, patch[field.name]);
    if (next[field.name] !== texts[field.name]) {
      fields.filter((other) => other.resetOn.includes(field.name)).map(write);
    }
  };
  fields.filter((field) => field.name in patch).map(write);
  return next;
};
