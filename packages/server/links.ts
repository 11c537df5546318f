import {
  byName,
  isShared,
  type LinkPart,
  onThisHost,
  writeField,
  writeLink,
} from "../query/index.js";
import type { ServerField } from "./fields.js";
import type { Model, Values } from "./model.js";

const UNRESERVED = /^[\w.~-]+$/;
const PLAIN_WORDS = /^[\w.~ -]+$/;

/** What `writeField` gives, without its cost for the usual numbers and words. */
export function textOf(field: ServerField, value: unknown): string {
  if (value === undefined || value === field.initial) return field.fallback;
  if (Array.isArray(value) && !value.length) return field.prefix;
  let text = "";
  for (const item of Array.isArray(value) ? value : [value]) {
    const word = typeof item === "object" || item === undefined ? "" : `${item}`;
    const spelt = UNRESERVED.test(word)
      ? word
      : PLAIN_WORDS.test(word) && word.replaceAll(" ", "+");
    if (!spelt) return writeField(field, value);
    text += (text && "&") + field.prefix + spelt;
  }
  return text;
}

export function toLinkPart({ fields, short }: Model, values: Values): LinkPart {
  return {
    fields,
    short,
    texts: byName(fields, (_field, index) => textOf(fields[index]!, values[index])),
  };
}

/** A state's `toQueryString`. On a plain path it only joins texts, in an order that is known. */
export function compileLinks(
  model: Model,
): (base: string, state?: Record<string, unknown>) => string {
  const { fields, short } = model;
  const sorted = fields.filter(isShared).sort((a, b) => (a.params[0]! < b.params[0]! ? -1 : 1));
  return (base, state = {}) => {
    let query = "";
    for (const field of /[?#]/.test(base) ? [] : sorted) {
      const text = textOf(field, state[field.name]);
      if (!short || text !== field.fallback) query += (query ? "&" : "?") + text;
    }
    if (query) return onThisHost(base) + query;
    return writeLink(base, [
      toLinkPart(
        model,
        fields.map((field) => state[field.name]),
      ),
    ]);
  };
}
