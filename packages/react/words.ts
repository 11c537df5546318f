import { type Field, joinWords, splitWords } from "../query/index.js";
import { checkPatch, reportKeyed } from "./mistakes.js";
import type { Answer } from "./store/answer.js";
import { type Change, textsOf } from "./store/changes.js";

// Controls deal in words: the values of a field's parameter, before they are encoded for a link.

/** The field of this name, if a control's words can change it. */
export function findWritable(answer: Answer, name: string): Field | undefined {
  const field = answer.fields.find((field) => field.name === name && field.params.length);
  if (process.env.NODE_ENV !== "production") {
    checkPatch(answer, { [name]: undefined });
    if (field?.keyed) reportKeyed(answer, name);
  }
  return field?.keyed ? undefined : field;
}

export function wordsOf(answer: Answer, field: Field, changes: Change[]): string[] {
  return splitWords(field, textsOf(answer, changes)[field.name]!);
}

/** The text for a control's words. An emptied control means the default, unless that is a choice. */
export function textFrom(field: Field, words: string[], isChoice?: boolean): string {
  const mayBeEmpty = isChoice || field.list || field.optional || field.kind === "string";
  if (!words[0] && !mayBeEmpty) return field.fallback;
  const isDay = field.kind === "date" && !field.format && /^\d{4}-\d\d-\d\d$/.test(words[0]!);
  return joinWords(field, isDay ? [`${words[0]}T00:00:00.000Z`] : words);
}
