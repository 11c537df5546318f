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
import { isParamOf, paramOf, textsByKey, toMember } from "./names.js";
import { isSameJson, revive, writeJson } from "./nested.js";

/** The pairs of custom formats, by field. */
export type Formats = Partial<Record<string, Format>>;

/** These read what `writeItem` wrote. The server has its own readers for what people type. */
const readers: Record<KindName, (text: string) => unknown> = {
  string: String,
  number: Number,
  json: JSON.parse,
  bigint: BigInt,
  date: (text) => new Date(text),
};

/**
 * Encodes a name or a text for a link. Unlike `encodeURIComponent`, it does not throw on half an
 * emoji.
 */
export function spell(text: string): string {
  if (/^[\w.~-]*$/.test(text)) return text;
  if (/^[\w.~ -]*$/.test(text)) return text.replace(/ /g, "+");
  const encoded = `${new URLSearchParams([["", text]])}`.slice(1);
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
  throw Error(
    process.env.NODE_ENV !== "production"
      ? `"${name}" has a custom format. Give the hook its pair: { formats: { ${name} } }.`
      : `No format for "${name}".`,
  );
}

/** One value, or one item of a list, as a text: what a form's control holds. */
export function writeItem(field: Field, item: unknown, formats?: Formats): string {
  const { format } = field;
  if (!format || item == null) return writePlain(item);
  if (format === "custom") return `${pairOf(field, formats).write(item)}`;
  if (format === "sort") return writeSortItem(item as SortItem);
  if (format === "index") return `${(item as number) + 1}`;
  return format === "day" ? writePlain(item).split("T")[0]! : escapeItem(writePlain(item));
}

function readItem({ kind, literals, nested, format }: Field, text: string): unknown {
  if (format === "sort") return readSortItem(text);
  if (format === "index") return Number(text) - 1;
  const plain = format === "comma" ? unescapeItem(text) : text;
  const value = literals.find((literal) => `${literal}` === plain) ?? readers[kind](plain);
  return revive(value, nested, (leafKind, leaf) => readers[leafKind](leaf as string));
}

/** What a link has in place of a date that is the request's default. */
export const DEFAULT_DATE = "default";

/** A serialized value with the date in place of `name=default`. */
export function spellToday({ today, serializedDefault }: Field, serialized: string): string {
  return today && serialized === serializedDefault ? today : serialized;
}

/** Serializes the texts of a parameter. Without any, that is `name=`. */
export function joinTexts(field: Field, texts: string[]): string {
  const { prefix, format } = field;
  if (isJoined(format)) {
    return prefix + spell(texts.filter(Boolean).join()).replaceAll("%2C", ",");
  }
  let serialized = "";
  for (const text of texts) if (text) serialized += (serialized && "&") + prefix + spell(text);
  return serialized || prefix;
}

export function splitTexts(field: Field, serialized: string): string[] {
  const values = [...new URLSearchParams(spellToday(field, serialized)).values()];
  return (isJoined(field.format) ? values.join().split(",") : values).filter(Boolean);
}

/** Serializes the texts of a record's keys. Without any, that is `name.*=`. */
function joinKeyed(field: Field, byKey: Map<string, string[]>): string {
  const pairs = [...byKey.keys()].sort().flatMap((key) => {
    const param = spell(paramOf(field, key));
    return byKey.get(key)!.flatMap((text) => (text ? `${param}=${spell(text)}` : []));
  });
  return pairs.join("&") || field.prefix;
}

/** The serialized value that a query gives a field, or `undefined` if it has no parameter of it. */
export function findInSearch(field: Field, query: string): string | undefined {
  const own = [...new URLSearchParams(query)].filter(([param]) => isParamOf(field, param));
  if (!own.length) return undefined;
  if (field.keyed) return joinKeyed(field, textsByKey(field, query));
  return joinTexts(
    field,
    own.map(([, text]) => text),
  );
}

/** Whether a list is written as one text, by a custom format. */
function isWhole({ format, each }: Field): boolean {
  return format === "custom" && !each;
}

/** Serializes a value. `undefined` stands for the default. */
export function writeField(field: Field, value: unknown, formats?: Formats): string {
  if (value === undefined) return field.serializedDefault;
  if (field.keyed) {
    const byKey = new Map<string, string[]>();
    for (const [key, member] of Object.entries(value ?? {})) {
      byKey.set(key, [member].flat().map(writePlain));
    }
    return joinKeyed(field, byKey);
  }
  if (!field.list || isWhole(field)) {
    return field.prefix + spell(writeItem(field, value, formats));
  }
  const items = Array.isArray(value) ? value : [value];
  return joinTexts(
    field,
    items.map((item) => writeItem(field, item, formats)),
  );
}

/** Parses a serialized value. It throws, or gives NaN, for one that `writeField` would not write. */
export function readField(field: Field, serialized: string, formats?: Formats): unknown {
  const texts = splitTexts(field, serialized);
  if (!texts.length && field.optional) return undefined;
  if (!texts.length && field.nullable) return null;
  const { keyed, format, list } = field;
  const read = (text: string): unknown =>
    format === "custom" ? pairOf(field, formats).read(text) : readItem(field, text);
  if (keyed) {
    const byKey = [...textsByKey(field, serialized)];
    return Object.fromEntries(byKey.map(([key, own]) => [key, toMember(keyed, own.map(read))]));
  }
  if (!texts.length) return list ? [] : "";
  return list && !isWhole(field) ? texts.map(read) : read(texts[0]!);
}

/** Serializes a value of the app's. An object that equals the default is the default, in any order of its keys. */
export function writeGiven(field: Field, value: unknown, formats?: Formats): string {
  const { kind, format, serializedDefault } = field;
  const isObject = kind === "json" && !format && typeof value === "object";
  const isDefault = isObject && isSameJson(readField(field, serializedDefault), value, true);
  return isDefault ? serializedDefault : writeField(field, value, formats);
}
