import { type Literal, writePlain } from "../../query/index.js";
import { Bad } from "../problem.js";
import { type Kind, kinds, trimmed } from "./kinds.js";
import { visible } from "./read-number.js";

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
