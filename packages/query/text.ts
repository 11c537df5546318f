import { type Field, LIST, NULLABLE, OPTIONAL } from "./field.js";

/** By kind code. They take what `writeField` wrote; the server has readers for what people type. */
const readers: ((text: string) => unknown)[] = [
  String,
  Number,
  JSON.parse,
  BigInt,
  (text) => new Date(text),
];

/** One parameter as a link spells it. Unlike `encodeURIComponent`, it takes half an emoji. */
export const writePair = (name: string, value: string): string =>
  /[^\w.~-]/.test(name + value)
    ? `${new URLSearchParams([[name, value]])}`.replaceAll("*", "%2A").replaceAll("%7E", "~")
    : `${name}=${value}`;

const toText = (value: unknown): string | null =>
  value instanceof Date
    ? value.toJSON()
    : value && typeof value === "object"
      ? JSON.stringify(value)
      : `${value ?? ""}`;

/** The text of a value. `undefined` stands for the default. */
export const writeField = ({ fallback, params: [param = ""] }: Field, value: unknown): string => {
  if (value === undefined) return fallback;
  return (
    (Array.isArray(value) ? value : [value])
      .map(toText)
      .filter(Boolean)
      .map((item) => writePair(param, item!))
      .join("&") || writePair(param, "")
  );
};

/** The value of a text that `writeField` wrote. */
export const readField = ({ kind, flags }: Field, text: string): unknown => {
  const items = [...new URLSearchParams(text).values()]
    .filter(Boolean)
    .map((item) =>
      Array.isArray(kind)
        ? (kind.find((literal) => `${literal}` === item) ?? item)
        : readers[kind]!(item),
    );
  if (!items.length && flags & (OPTIONAL | NULLABLE)) return flags & OPTIONAL ? undefined : null;
  return flags & LIST ? items : (items[0] ?? "");
};
