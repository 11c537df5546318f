import type { Field, KindName } from "./field.js";

/** They take what `writeItem` wrote. The server has readers for what people type. */
const readers: Record<KindName, (word: string) => unknown> = {
  string: String,
  number: Number,
  json: JSON.parse,
  bigint: BigInt,
  date: (word) => new Date(word),
};

/** A name or a word as a link spells it. Unlike `encodeURIComponent`, it takes half an emoji. */
export function spell(word: string): string {
  if (/^[\w.~-]*$/.test(word)) return word;
  if (/^[\w.~ -]*$/.test(word)) return word.replaceAll(" ", "+");
  const encoded = `${new URLSearchParams([["", word]])}`.slice(1);
  return encoded.replaceAll("*", "%2A").replaceAll("%7E", "~");
}

/** One value, or one item of a list, as a word: what a form's control holds. */
export function writeItem(item: unknown): string {
  if (item instanceof Date) return item.toJSON() ?? "";
  return item && typeof item === "object" ? JSON.stringify(item) : `${item ?? ""}`;
}

/** The text that gives the field these words. Without any, it is `name=`. */
export function joinWords(field: Field, words: string[]): string {
  const prefix = `${spell(field.params[0] ?? "")}=`;
  let text = "";
  for (const word of words) if (word) text += (text && "&") + prefix + spell(word);
  return text || prefix;
}

export function splitWords(text: string): string[] {
  return [...new URLSearchParams(text).values()].filter(Boolean);
}

/** The text of a value. `undefined` stands for the default. */
export function writeField(field: Field, value: unknown): string {
  if (value === undefined) return field.fallback;
  return joinWords(field, Array.isArray(value) ? value.map(writeItem) : [writeItem(value)]);
}

/** The value of a text. It throws, or gives NaN, for one that `writeField` would not write. */
export function readField(field: Field, text: string): unknown {
  const items = splitWords(text).map(
    (word) => field.literals.find((literal) => `${literal}` === word) ?? readers[field.kind](word),
  );
  if (!items.length && field.optional) return undefined;
  if (!items.length && field.nullable) return null;
  return field.list ? items : (items[0] ?? "");
}
