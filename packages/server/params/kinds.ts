import type { KindName, Literal } from "../../query/index.js";
import { MAX_BIGINT_DIGITS, MAX_JSON_DEPTH } from "../limits.js";
import { Bad } from "../problem.js";
import { readDate } from "./read-date.js";
import { readBigInt, readNumber, TOO_MANY_DIGITS } from "./read-number.js";

/** What one type of value means. Each function gives a value or a `Bad`. */
export interface Kind {
  name: KindName;
  /** What the browser must look for before it reads a word as this kind. */
  literals?: Literal[];
  /** From a parameter. `undefined` if it is blank. */
  read(text: string): unknown;
  /** What a blank parameter means, if not the default. */
  blank?: unknown;
  /** From the cookie's JSON, where that has no such type. */
  revive?(stored: unknown): unknown;
  /** Checks the type, and gives the value as a link would bring it back. */
  accept(value: unknown): unknown;
}

const BIGINT_BOUND = 10n ** BigInt(MAX_BIGINT_DIGITS);
const NOT_JSON = new Bad("is not a JSON object");

const BOOLEANS = new Map<string, boolean>([
  ...["true", "1", "on", "yes"].map((word) => [word, true] as const),
  ...["false", "0", "off", "no"].map((word) => [word, false] as const),
]);

function trimmed(read: (text: string) => unknown): Kind["read"] {
  return (text) => {
    const bare = text.trim();
    return bare ? read(bare) : undefined;
  };
}

const string: Kind = {
  name: "string",
  read: (text) => text || undefined,
  blank: "",
  accept: (value) => (typeof value === "string" ? value.toWellFormed() : new Bad("is not text")),
};

const number: Kind = {
  name: "number",
  read: trimmed(readNumber),
  revive: (stored) => (typeof stored === "bigint" ? readNumber(`${stored}`) : stored),
  // Adding zero turns -0 into 0.
  accept: (value) => (Number.isFinite(value) ? (value as number) + 0 : new Bad("is not a number")),
};

const boolean: Kind = {
  name: "json",
  read: trimmed((text) => BOOLEANS.get(text.toLowerCase()) ?? new Bad("is not true or false")),
  blank: false,
  accept: (value) => (typeof value === "boolean" ? value : new Bad("is not true or false")),
};

const bigint: Kind = {
  name: "bigint",
  read: trimmed(readBigInt),
  revive: (stored) => (Number.isSafeInteger(stored) ? BigInt(stored as number) : stored),
  accept(value) {
    if (typeof value !== "bigint") return new Bad("is not a bigint");
    return value < BIGINT_BOUND && value > -BIGINT_BOUND ? value : TOO_MANY_DIGITS;
  },
};

const date: Kind = {
  name: "date",
  read: trimmed(readDate),
  revive: (stored) => (typeof stored === "string" ? readDate(stored) : stored),
  accept: (value) =>
    value instanceof Date && !Number.isNaN(+value) ? new Date(value) : new Bad("is not a date"),
};

/** A copy without `undefined` and `__proto__` members. Throws a `Bad`. */
function copyJson(value: unknown, depth: number): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Number.isFinite(value)) return (value as number) + 0;
  if (typeof value !== "object") throw NOT_JSON;
  if (depth > MAX_JSON_DEPTH) throw new Bad(`is nested over ${MAX_JSON_DEPTH} levels deep`);
  if (Array.isArray(value)) return value.map((item) => copyJson(item, depth + 1));
  if (Object.prototype.toString.call(value) !== "[object Object]") throw NOT_JSON;
  const copy: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value)) {
    if (item !== undefined && key !== "__proto__") copy[key] = copyJson(item, depth + 1);
  }
  return copy;
}

const object: Kind = {
  name: "json",
  read: trimmed((text) => {
    try {
      return JSON.parse(text) ?? NOT_JSON;
    } catch {
      return NOT_JSON;
    }
  }),
  accept(value) {
    if (typeof value !== "object" || Array.isArray(value)) return NOT_JSON;
    try {
      return copyJson(value, 1);
    } catch (thrown) {
      return thrown instanceof Bad ? thrown : NOT_JSON;
    }
  },
};

export const kinds = { string, number, boolean, bigint, date, object };

/** The kind of an enum or of a union of literals. No two of them may have the same text. */
export function choiceOf(literals: Literal[]): Kind {
  const byText = new Map(literals.map((literal) => [`${literal}`, literal]));
  const types = new Set(literals.map((literal) => kinds[typeof literal as keyof typeof kinds]));
  const [only] = types.size === 1 ? types : [];
  const unknown = new Bad("is none of the allowed values");

  const readLoosely = trimmed((text) => {
    const readings = [...types].map((kind) => kind.read(text));
    const lower = text.toLowerCase();
    const fitting = literals.filter(
      (literal) => readings.includes(literal) || `${literal}`.toLowerCase() === lower,
    );
    if (fitting.length < 2) return fitting[0] ?? unknown;
    return byText.get(text) ?? new Bad("is ambiguous: it fits several of the allowed values");
  });

  return {
    name: only?.name ?? "string",
    literals: only ? [] : literals.filter((literal) => typeof literal !== "string"),
    read: (text) => byText.get(text) ?? readLoosely(text),
    revive: only?.revive,
    accept: (value) => (literals.includes(value as Literal) ? value : unknown),
  };
}
