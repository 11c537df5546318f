import { type Field, LIST, NULLABLE, OPTIONAL } from "./field.js";

/** By kind code. They take what `writeField` wrote; the server has readers for what people type. */
const readers: ((text: string) => unknown)[] = [
  String,
  Number,
  JSON.parse,
  BigInt,
  (text) => new Date(text),
];

/** Parameters as a link spells them. Unlike `encodeURIComponent`, it takes half an emoji. */
export const spell = (params: URLSearchParams): string =>
  `${params}`.replaceAll("*", "%2A").replaceAll("%7E", "~");

const toText = (value: unknown): string | null =>
  value instanceof Date
    ? value.toJSON()
    : value && typeof value === "object"
      ? JSON.stringify(value)
      : `${value ?? ""}`;

/** The text of a value. `undefined` stands for the default. */
export const writeField = (field: Field, value: unknown): string => {
  if (value === undefined) return field.fallback;
  const items = [value].flat().map(toText).filter(Boolean);
  return spell(
    new URLSearchParams(
      (items.length ? items : [""]).map((item) => [field.params[0] ?? "", item!]),
    ),
  );
};

/** The value of a text that `writeField` wrote. */
export const readField = (field: Field, text: string): unknown => {
  const items = [...new URLSearchParams(text).values()]
    .filter(Boolean)
    .map((item) =>
      typeof field.kind === "object"
        ? (field.kind.find((literal) => `${literal}` === item) ?? item)
        : readers[field.kind]!(item),
    );
  if (!items.length && field.flags & OPTIONAL) return;
  if (!items.length && field.flags & NULLABLE) return null;
  return field.flags & LIST ? items : (items[0] ?? "");
};
