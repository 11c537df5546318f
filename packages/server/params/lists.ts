import { isRecord } from "../../cookies/index.js";
import { isSameJson, type Keyed, toMember } from "../../query/index.js";
import { MAX_KEYS, MAX_LIST_ITEMS } from "../limits.js";
import { Bad, type Value } from "../problem.js";
import { parseTypedJson, TOO_MANY_ITEMS } from "./json.js";
import { type Kind, kinds } from "./kinds.js";
import { BETWEEN_CELLS, toAscii, visible } from "./read-number.js";

/** Several items that one word gave. */
export class Several {
  readonly items: Value[];

  constructor(items: Value[]) {
    this.items = items;
  }
}

/** A list with items that were refused. Its `reason` is that of the first. */
export class BadItems extends Bad {
  readonly good: Value[];
  /** The refused items, as they were given. */
  readonly refused: unknown[];

  constructor(reason: string, good: Value[], refused: unknown[]) {
    super(reason);
    this.good = good;
    this.refused = refused;
  }
}

/** Converts each item, leaves empty ones out, and stops at the limit. */
export function mapItems<Item>(
  items: Item[],
  convert: (item: Item) => Value | Several | Bad,
): Value[] | Bad {
  const list: Value[] = [];
  const refused: unknown[] = [];
  let reason: string | undefined;
  for (const item of items) {
    const value = convert(item);
    if (value === TOO_MANY_ITEMS) return TOO_MANY_ITEMS;
    if (value instanceof BadItems) {
      reason ??= value.reason;
      list.push(...value.good);
      refused.push(...value.refused);
    } else if (value instanceof Bad) {
      reason ??= `has an item that ${value.reason}`;
      refused.push(item);
    } else if (value instanceof Several) list.push(...value.items.slice(0, MAX_LIST_ITEMS + 1));
    else if (value !== undefined && value !== "") list.push(value);
    if (list.length + refused.length > MAX_LIST_ITEMS) return TOO_MANY_ITEMS;
  }
  return reason ? new BadItems(reason, list, refused) : list;
}

/** Reads one parameter of a list. */
export type ItemReader = (word: string) => Value | Several | Bad;

export function readSeveral<Item>(
  items: Item[],
  read: (item: Item) => Value | Several | Bad,
): Several | Bad {
  const list = mapItems(items, read);
  return list instanceof Bad ? list : new Several(list);
}

/**
 * Reads `a,b` in a list of numbers or enums. A text that could also be one number is refused as
 * ambiguous.
 */
function readCommas(kind: Kind, typed: string, isInteger: boolean): Value | Several | Bad {
  const word = kind.choices || kind.literals?.length ? typed : toAscii(typed);
  const whole = kind.read(word);
  if (kind.choices && !(whole instanceof Bad)) return whole;
  // "1,000,000" has only one meaning, as nobody writes an item as "000".
  const parts = word.split(",");
  const isPadded = parts.some((part) => /^0\d/.test(part));
  const items = readSeveral(parts, kind.read);
  if (kind.choices) return items;
  const number = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(word) ? +word.replace(",", "") : whole;
  const isNumber = !(number instanceof Bad) && (!isInteger || /,\d{3}$/.test(word));
  if (!isNumber) return items;
  if (items instanceof Bad || isPadded) return whole;
  return new Bad(
    `is ambiguous: its comma can be part of the number ${number}, or separate ${items.items.join(" and ")}. Repeat the parameter for each`,
  );
}

/** Reads a list of objects or tuples that is spelt as one JSON array. */
function readJsonList(kind: Kind, word: string): Value | Several | Bad {
  const one = kind.read(word);
  if (!visible(word).trimStart().startsWith("[")) return one;
  try {
    const items = parseTypedJson(word) as Value[];
    const isList = items.every((item) => typeof item === "object" && item);
    const isTuple = !(kind.accept([]) instanceof Bad);
    // In a list of tuples, "[]" and "[{...}]" are single items.
    const isWhole = isTuple ? items.length > 0 && items.every(Array.isArray) : isList;
    return isWhole && !kind.holdsLists ? readSeveral(items, kind.revive!) : one;
  } catch {
    return one;
  }
}

export function isNumeric({ name }: Kind): boolean {
  return name === "number" || name === "bigint";
}

/** Whether values are objects or tuples. A boolean has the same name, since the browser reads it as JSON too. */
function isStructure(kind: Kind): boolean {
  return kind.name === "json" && kind !== kinds.boolean;
}

/** A no-break space or a thin space is missing here, since many languages group thousands with those. */
const BETWEEN_NUMBERS = /,?[ \u3000]+/;

/** Reads numbers that have spaces between them. */
function readSpaced(kind: Kind, cell: string, read: ItemReader): Value | Several | Bad {
  const words = cell.trim().split(BETWEEN_NUMBERS);
  if (words.length === 1 || kind.literals?.includes(cell.trim())) return read(words.join(" "));
  const number = words.some((word) => /^0\d\d/.test(word)) && kind.read(cell);
  if (!number || number instanceof Bad) return readSeveral(words, read);
  return new Bad(
    `is ambiguous: its space can be part of the number ${number}, or separate ${words.join(" and ")}. Leave out the space or the leading zeros`,
  );
}

/**
 * Lets a reader take several items at once, as a spreadsheet gives them. A text may hold any character, and
 * JSON may have several lines, so those are not split.
 */
export function withCells(kind: Kind, read: ItemReader): ItemReader {
  const isOpen = kind.name === "string" || isStructure(kind);
  if (isOpen && !kind.choices && !kind.isFixedForm) return read;
  const readCell: ItemReader = isNumeric(kind) ? (cell) => readSpaced(kind, cell, read) : read;
  return (word) => {
    if (!/[\s\u0085]/.test(word) || kind.choices?.includes(word)) return read(word);
    const cells = word.split(BETWEEN_CELLS);
    // A line may end with a comma.
    return readSeveral(cells, (cell) => readCell(cell.replace(/,$/, "")));
  };
}

/**
 * Gives the reader for one parameter of a list without a format. With `isInteger`, no item has
 * decimals.
 */
export function itemReader(kind: Kind, isInteger: boolean): ItemReader {
  if (isNumeric(kind) || kind.choices) {
    const isWhole = isInteger || kind.name === "bigint";
    return withCells(kind, (word) =>
      word.includes(",") ? readCommas(kind, word, isWhole) : kind.read(word),
    );
  }
  return isStructure(kind) ? (word) => readJsonList(kind, word) : withCells(kind, kind.read);
}

// A record whose keys are parameters. A key is a visitor's text, so it is never assigned to an object
// and never quoted in a problem.

const NO_RECORD = new Bad("is not a record");
const TOO_MANY_KEYS = new Bad(`has over ${MAX_KEYS} keys`);

/** A record with sorted keys, and without those that are left with no item. */
function toRecord(
  keyed: Keyed,
  byKey: Map<string, unknown[]>,
  convert: (item: never) => Value | Several | Bad,
): Record<string, Value> | Bad {
  const entries: [string, Value][] = [];
  let count = 0;
  for (const key of [...byKey.keys()].sort()) {
    const items = mapItems(byKey.get(key) as never[], convert);
    if (items instanceof Bad) return items;
    if (items.length) entries.push([key.toWellFormed(), toMember(keyed, items)]);
    count += items.length;
    if (entries.length > MAX_KEYS) return TOO_MANY_KEYS;
    if (count > MAX_LIST_ITEMS) return TOO_MANY_ITEMS;
  }
  return Object.fromEntries(entries);
}

/** Reads a record's parameters, of which `keys` has the key of each word. */
export function readKeyed(
  keyed: Keyed,
  readWord: (word: string) => Value | Several | Bad,
  words: string[],
  keys: string[],
): Value | Bad {
  const byKey = new Map<string, string[]>();
  keys.forEach((key, index) => {
    const earlier = byKey.get(key);
    if (!earlier) byKey.set(key, [words[index]!]);
    else if (keyed !== "one") earlier.push(words[index]!);
  });
  return toRecord(keyed, byKey, readWord);
}

/** The kind of a record whose values, or their items, are of the kind `item`. */
export function keyedKind(keyed: Keyed, item: Kind): Kind {
  function mapRecord(value: unknown, convert: (item: never) => Value | Bad): Value | Bad {
    if (!isRecord(value)) return NO_RECORD;
    const byKey = new Map<string, unknown[]>();
    for (const [key, member] of Object.entries(value)) {
      if (member != null)
        byKey.set(key, keyed !== "one" && Array.isArray(member) ? member : [member]);
    }
    return toRecord(keyed, byKey, convert);
  }

  function toJson(record: unknown): string {
    const members = Object.entries(record as object).map(([key, member]) => {
      const json = Array.isArray(member)
        ? `[${member.map((one) => item.toJson(one))}]`
        : item.toJson(member);
      return `${JSON.stringify(key)}:${json}`;
    });
    return `{${members}}`;
  }

  const { name, literals, revive } = item;
  return {
    name,
    literals,
    read: () => NO_RECORD,
    revive: revive && ((stored) => (stored === null ? stored : mapRecord(stored, revive))),
    accept: (value) => mapRecord(value, item.accept),
    toJson,
    isSame: isSameJson,
  };
}
