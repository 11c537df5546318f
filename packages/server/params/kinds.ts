import { type KindName, type Literal, type Nested, writePlain } from "../../query/index.js";
import { MAX_BIGINT_DIGITS } from "../limits.js";
import { Bad, type Value } from "../problem.js";
import { readDate } from "./read-date.js";
import { readBigInt, readNumber, refusePoint, TOO_MANY_DIGITS, visible } from "./read-number.js";

/** What one type of value means. Each function gives a value or a `Bad`. */
export interface Kind {
  name: KindName;
  /** The literals that the browser must look for before it reads a text as this kind. */
  literals?: Literal[];
  /** All its values, if it is an enum. */
  choices?: Literal[];
  nested?: Nested;
  /** Its values are strings of a fixed form, and no free text. */
  isFixedForm?: boolean;
  /**
   * The kind is a tuple whose first item may be an array, so a list of such tuples looks like one
   * tuple.
   */
  holdsLists?: boolean;
  /** Reads a parameter's text. A blank one gives `undefined`. */
  read(text: string): Value | Bad;
  /** What a blank parameter means, if not the default. */
  blank?: Value;
  /** Reads a member of the cookie's JSON, for a type that JSON lacks. */
  revive?(stored: Value): Value | Bad;
  /** Checks the type, and gives the value as a link would bring it back. */
  accept(value: unknown): Value | Bad;
  /** Writes the value as the cookie's JSON holds it. */
  toJson(value: unknown): string;
  isSame(a: unknown, b: unknown): boolean;
}

const BIGINT_BOUND = 10n ** BigInt(MAX_BIGINT_DIGITS);

/**
 * A text that matches this needs no escape in JSON, and quoting it is faster than `JSON.stringify`.
 */
const PLAIN_TEXT = /^[\w .,-]*$/;

const BOOLEANS = new Map<string, boolean>([
  ...["true", "1", "on", "yes"].map((word) => [word, true] as const),
  ...["false", "0", "off", "no"].map((word) => [word, false] as const),
]);

/** Makes a reader for a value that is no text. Spaces around it and invisible characters mean nothing. */
export function trimmed(read: (text: string) => Value | Bad): Kind["read"] {
  return (text) => {
    const bare = visible(text).trim();
    return bare ? read(bare) : undefined;
  };
}

const string: Kind = {
  name: "string",
  read: (text) => text || undefined,
  blank: "",
  accept: (value) => (typeof value === "string" ? value.toWellFormed() : new Bad("is not text")),
  toJson: (value) => (PLAIN_TEXT.test(value as string) ? `"${value}"` : JSON.stringify(value)),
  isSame: Object.is,
};

const number: Kind = {
  name: "number",
  read: trimmed(readNumber),
  revive: (stored) => (typeof stored === "bigint" ? readNumber(`${stored}`) : stored),
  // Adding zero turns -0 into 0.
  accept: (value) => (Number.isFinite(value) ? (value as number) + 0 : new Bad("is not a number")),
  toJson: String,
  isSame: Object.is,
};

const boolean: Kind = {
  name: "json",
  read: trimmed((text) => BOOLEANS.get(text.toLowerCase()) ?? new Bad("is not true or false")),
  blank: false,
  accept: (value) => (typeof value === "boolean" ? value : new Bad("is not true or false")),
  toJson: String,
  isSame: Object.is,
};

const bigint: Kind = {
  name: "bigint",
  read: trimmed(readBigInt),
  revive: (stored) => (Number.isSafeInteger(stored) ? BigInt(stored as number) : stored),
  accept(value) {
    if (typeof value !== "bigint") return new Bad("is not a bigint");
    return value < BIGINT_BOUND && value > -BIGINT_BOUND ? value : TOO_MANY_DIGITS;
  },
  // The cookie holds a bigint as a bare number, as the Go package cm does.
  toJson: String,
  isSame: Object.is,
};

const date: Kind = {
  name: "date",
  read: trimmed(readDate),
  revive: (stored) => (typeof stored === "string" ? readDate(stored) : stored),
  accept: (value) =>
    value instanceof Date && !Number.isNaN(+value) ? new Date(value) : new Bad("is not a date"),
  toJson: JSON.stringify,
  isSame: (a, b) => Number(a) === Number(b),
};

/** The scalars. `json.ts` has the kind of objects and tuples. */
export const kinds = { string, number, boolean, bigint, date };

/** The kind of a number that must be whole. */
export function whole(kind: Kind): Kind {
  return { ...kind, read: (text) => refusePoint(text) ?? kind.read(text) };
}

function kindOf(literal: unknown): Kind {
  return kinds[typeof literal as keyof typeof kinds];
}

/** What two spellings of a word have in common, whatever their letter case, width or encoding of accents. */
function toLoose(text: string): string {
  return visible(text).normalize("NFKC").toLowerCase();
}

/** The kind of an enum or of a union of literals. No two of them may have the same text. */
export function choiceOf(literals: Literal[]): Kind {
  const byText = new Map(literals.map((literal) => [`${literal}`, literal]));
  const types = new Set(literals.map(kindOf));
  const [only] = types.size === 1 ? types : [];
  const unknown = new Bad("is none of the allowed values");

  const readLoosely = trimmed((text) => {
    const readings = [...types].map((kind) => kind.read(text));
    const loose = toLoose(text);
    const fitting = literals.filter(
      (literal) => readings.includes(literal) || toLoose(`${literal}`) === loose,
    );
    if (fitting.length < 2) return fitting[0] ?? unknown;
    return byText.get(text) ?? new Bad(`is ambiguous: it fits ${fitting.join(" and ")}`);
  });

  return {
    name: only?.name ?? "string",
    literals: only ? [] : literals.filter((literal) => typeof literal !== "string"),
    choices: literals,
    read: (text) => byText.get(text) ?? readLoosely(text),
    revive: only?.revive,
    accept: (value) => literals.find((literal) => literal === value) ?? unknown,
    toJson: (value) => kindOf(value).toJson(value),
    isSame: Object.is,
  };
}

/** The kind of a union of literals and one other kind, such as `"all"` or a number. */
export function unionOf(literals: Literal[], open: Kind): Kind {
  // A literal of the open kind's own type is one of its values.
  const others = literals.filter((literal) => open.accept(literal) instanceof Bad);
  if (!others.length) return open;
  const choice = choiceOf(others);
  const isLiteral = (value: unknown): boolean => others.includes(value as Literal);
  const words = new Set(others.map(String));

  return {
    name: open.name,
    literals: others,
    nested: open.nested,
    blank: words.has("") ? "" : undefined,
    read(text) {
      if (words.has(text)) return choice.read(text);
      const value = open.read(text);
      const literal = value instanceof Bad ? choice.read(text) : value;
      return literal instanceof Bad ? value : literal;
    },
    revive: (stored) => (isLiteral(stored) || !open.revive ? stored : open.revive(stored)),
    accept(value) {
      if (isLiteral(value)) return value as Literal;
      const accepted = open.accept(value);
      const isTwin = !(accepted instanceof Bad) && words.has(writePlain(accepted));
      return isTwin ? new Bad("is spelt like one of the field's literals") : accepted;
    },
    toJson: (value) => (isLiteral(value) ? choice : open).toJson(value),
    isSame: (a, b) => (isLiteral(a) || isLiteral(b) ? a === b : open.isSame(a, b)),
  };
}
