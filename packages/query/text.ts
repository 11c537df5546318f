import type { Field, KindName } from "./field.js";
import {
  escapeItem,
  type Format,
  isJoined,
  readSortItem,
  type SortItem,
  unescapeItem,
  writeSortItem,
} from "./formats.js";
import { toMember, wordsByKey } from "./keyed.js";
import { isParamOf, paramOf } from "./names.js";
import { revive, writeJson } from "./nested.js";

/** The pairs of custom formats, by field. */
export type Formats = Partial<Record<string, Format>>;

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

export function toPrefix([param = ""]: string[]): string {
  return `${spell(param)}=`;
}

/** A value or an item as text, without a format. */
export function writePlain(item: unknown): string {
  if (!item || typeof item !== "object") return `${item ?? ""}`;
  return item instanceof Date ? (item.toJSON() ?? "") : writeJson(item);
}

export function pairOf({ name, pair }: Field, formats: Formats | undefined): Format {
  const found = pair ?? formats?.[name];
  if (found) return found;
  throw Error(`"${name}" has a custom format. Give the hook its pair: { formats: { ${name} } }.`);
}

/** One value, or one item of a list, as a word: what a form's control holds. */
export function writeItem(field: Field, item: unknown, formats?: Formats): string {
  const { format } = field;
  if (!format || item == null) return writePlain(item);
  if (format === "custom") return `${pairOf(field, formats).write(item)}`;
  if (format === "sort") return writeSortItem(item as SortItem);
  if (format === "index") return `${(item as number) + 1}`;
  return format === "day" ? writePlain(item).split("T")[0]! : escapeItem(writePlain(item));
}

function readItem({ kind, literals, nested, format }: Field, word: string): unknown {
  if (format === "sort") return readSortItem(word);
  if (format === "index") return Number(word) - 1;
  const plain = format === "comma" ? unescapeItem(word) : word;
  const value = literals.find((literal) => `${literal}` === plain) ?? readers[kind](plain);
  return revive(value, nested, (leafKind, leaf) => readers[leafKind](leaf as string));
}

/** What a link has in place of a date that is the request's default. */
export const DEFAULT_DATE = "default";

function unlessToday({ today, fallback }: Field, text: string): string {
  return text === today ? fallback : text;
}

/** A text with the date in place of `name=default`. */
export function spellToday({ today, fallback }: Field, text: string): string {
  return today && text === fallback ? today : text;
}

/** The text that gives the field these words. Without any, it is `name=`. */
export function joinWords(field: Field, words: string[]): string {
  const { prefix, format } = field;
  if (isJoined(format)) {
    return prefix + spell(words.filter(Boolean).join()).replaceAll("%2C", ",");
  }
  let text = "";
  for (const word of words) if (word) text += (text && "&") + prefix + spell(word);
  return unlessToday(field, text || prefix);
}

export function splitWords(field: Field, text: string): string[] {
  const values = [...new URLSearchParams(spellToday(field, text)).values()];
  return (isJoined(field.format) ? values.join().split(",") : values).filter(Boolean);
}

/** The text that gives a record's keys these words. Without any, it is `name.*=`. */
function joinKeyed(field: Field, byKey: Map<string, string[]>): string {
  const pairs = [...byKey.keys()].sort().flatMap((key) => {
    const param = spell(paramOf(field, key));
    return byKey.get(key)!.flatMap((word) => (word ? `${param}=${spell(word)}` : []));
  });
  return pairs.join("&") || field.prefix;
}

/** The text that a query gives a field, or `undefined` if it has no parameter of it. */
export function textIn(field: Field, query: string): string | undefined {
  const own = [...new URLSearchParams(query)].filter(([param]) => isParamOf(field, param));
  if (!own.length) return undefined;
  if (field.keyed) return joinKeyed(field, wordsByKey(field, query));
  return joinWords(
    field,
    own.map(([, word]) => word),
  );
}

/** Whether a list is written as one word, by a custom format. */
function isWhole({ format, each }: Field): boolean {
  return format === "custom" && !each;
}

/** The text of a value. `undefined` stands for the default. */
export function writeField(field: Field, value: unknown, formats?: Formats): string {
  if (value === undefined) return field.fallback;
  if (field.keyed) {
    const byKey = new Map<string, string[]>();
    for (const [key, member] of Object.entries(value ?? {})) {
      byKey.set(key, [member].flat().map(writePlain));
    }
    return joinKeyed(field, byKey);
  }
  if (!field.list || isWhole(field)) {
    return unlessToday(field, field.prefix + spell(writeItem(field, value, formats)));
  }
  const items = Array.isArray(value) ? value : [value];
  return joinWords(
    field,
    items.map((item) => writeItem(field, item, formats)),
  );
}

/** The value of a text. It throws, or gives NaN, for one that `writeField` would not write. */
export function readField(field: Field, text: string, formats?: Formats): unknown {
  const words = splitWords(field, text);
  if (!words.length && field.optional) return undefined;
  if (!words.length && field.nullable) return null;
  const { keyed, format, list } = field;
  const read = (word: string): unknown =>
    format === "custom" ? pairOf(field, formats).read(word) : readItem(field, word);
  if (keyed) {
    const byKey = [...wordsByKey(field, text)];
    return Object.fromEntries(byKey.map(([key, own]) => [key, toMember(keyed, own.map(read))]));
  }
  if (!words.length) return list ? [] : "";
  return list && !isWhole(field) ? words.map(read) : read(words[0]!);
}
