import {
  type Format,
  type ItemFormat,
  type Keyed,
  readSortItem,
  unescapeItem,
} from "../../query/index.js";
import type { FieldOptions } from "../options.js";
import { type Kind, kinds, trimmed, whole } from "../params/kinds.js";
import {
  type ItemReader,
  isNumeric,
  itemReader,
  keyedKind,
  mapItems,
  readKeyed,
  readSeveral,
  type Several,
  withCells,
} from "../params/lists.js";
import { readDate } from "../params/read-date.js";
import { BETWEEN_CELLS } from "../params/read-number.js";
import { Bad, type Value } from "../problem.js";
import { describe, type Shape } from "./shape.js";
import { type Def, refusingPromises, run, type Zod } from "./zod.js";

/** How a field's parameters are read, and the kind that its format leaves it with. */
export interface Spelling {
  kind: Kind;
  /**
   * Reads a parameter's texts. A blank gives `undefined`. The texts of a record come with their
   * `keys`.
   */
  read(words: string[], keys?: string[]): Value | Bad;
}

const DAY = 24 * 60 * 60 * 1000;

function kindFor({ kind, integer, hasDates }: Shape): Kind {
  // An ISO text of a date is no free text, so it is read without what a copy adds.
  if (hasDates && kind === kinds.string)
    return { ...kind, isFixedForm: true, read: trimmed(String) };
  return integer && kind.name === "number" ? whole(kind) : kind;
}

function plain(shape: Shape): Spelling {
  const { list, integer } = shape;
  const kind = kindFor(shape);
  if (!list) return { kind, read: (words) => kind.read(words[0]!) };
  const readItem = itemReader(kind, integer);
  return { kind, read: (words) => mapItems(words, readItem) };
}

function splitItems(word: string, read: ItemReader): Several | Bad {
  const items = word.split(",").filter(Boolean);
  return readSeveral(items, read);
}

function comma(shape: Shape): Spelling | string {
  if (!shape.list || shape.members) return "a list of scalars";
  const kind = kindFor(shape);
  const readItem = withCells(kind, (item) => kind.read(unescapeItem(item)));
  // No link has a column of numbers, or pads one with zeros. There a comma may be part of a number.
  const readPasted = itemReader(kind, shape.integer);
  const isPasted = (word: string): boolean =>
    isNumeric(kind) && (BETWEEN_CELLS.test(word.trim()) || /,0\d\d/.test(word));
  const readWord: ItemReader = (word) =>
    isPasted(word) ? readPasted(word) : splitItems(word, readItem);
  return { kind, read: (words) => mapItems(words, readWord) };
}

function sort({ kind, list, members }: Shape): Spelling | string {
  if (!list || `${members?.toSorted()}` !== "desc,id") return "a list of { id, desc }";
  const readJson = itemReader(kind, false);
  const readWord = (word: string): Value | Several | Bad =>
    /^[[{]/.test(word) ? readJson(word) : splitItems(word, (item) => ({ ...readSortItem(item) }));
  function accept(value: unknown): Value | Bad {
    const { id, desc } = Object(value);
    const fits = typeof id === "string" && id && typeof desc === "boolean";
    return fits ? { id: id.toWellFormed(), desc } : new Bad("is not a column with a direction");
  }
  return { kind: { ...kind, accept }, read: (words) => mapItems(words, readWord) };
}

function day(shape: Shape): Spelling | string {
  if (shape.list || shape.kind !== kinds.date) return "a date";
  function accept(value: unknown): Value | Bad {
    const date = kinds.date.accept(value);
    return date instanceof Date ? new Date(Math.floor(+date / DAY) * DAY) : date;
  }
  const readDay = trimmed((text) => readDate(text, true));
  return { kind: { ...kinds.date, accept }, read: (words) => readDay(words[0]!) };
}

function index({ kind, list }: Shape): Spelling | string {
  if (list || kind !== kinds.number) return "an integer";
  const accept = (value: unknown): Value | Bad =>
    Number.isSafeInteger(value) ? kind.accept(value) : new Bad("is not a whole number");
  const readNumber = whole(kind).read;
  function read([word]: string[]): Value | Bad {
    const number = readNumber(word!);
    return typeof number === "number" ? number - 1 : number;
  }
  return { kind: { ...kind, accept }, read };
}

function custom({ kind, list }: Shape, pair: Format & Partial<ItemFormat>): Spelling | Bad {
  if (pair.each && !list) {
    return new Bad("has a format with `each`, which is for a list. Remove `each`");
  }
  const unfit = new Bad("is not in its format");
  const read = refusingPromises(pair.read.bind(pair));
  function readWord(word: string): Value | Bad {
    if (!word) return undefined;
    try {
      return (read(word) as Value) ?? unfit;
    } catch {
      // The error is not passed on, since its message may hold anything.
      return unfit;
    }
  }
  /** Each word is a whole list, and a repeated parameter gives the items of all. */
  function readLists(words: string[]): Value | Bad {
    const lists = words.filter(Boolean).map(readWord);
    const wrong = lists.find((items) => !Array.isArray(items));
    return wrong ?? (lists as Value[][]).flat(1);
  }
  if (pair.each) return { kind, read: (words) => mapItems(words, readWord) };
  return { kind, read: list ? readLists : (words) => readWord(words[0]!) };
}

/**
 * The built-in formats. For a field that it does not suit, each gives a phrase that says what it is
 * for.
 */
const BUILT_IN = { comma, sort, day, index };

export function compileSpelling(
  shape: Shape,
  format: FieldOptions<string>["format"],
): Spelling | Bad {
  if (format === undefined) return plain(shape);
  if (typeof format === "string" && Object.hasOwn(BUILT_IN, format)) {
    const spelling = BUILT_IN[format](shape);
    if (typeof spelling !== "string") return spelling;
    return new Bad(`has the format "${format}", which is for ${spelling}. Change or remove it`);
  }
  const pair = format as Format | null;
  if (typeof pair?.read === "function" && typeof pair.write === "function")
    return custom(shape, pair);
  return new Bad('has an unknown `format`. Use "comma", "sort", "day", "index" or { read, write }');
}

/** A record field whose `param` has a `*`. */
export interface KeyedRecord extends Spelling {
  keyed: Keyed;
  /** Runs the record's schema, and gives its output or a `Bad`. */
  check(record: unknown): Value | Bad;
}

/**
 * zod skips the first of these keys, and some versions refuse a record with the second. Here both
 * are only data.
 */
const SPECIAL_KEYS = ["__proto__", "constructor"];

function unwrap({ _zod: { def } }: Zod): Def {
  return def.innerType ? unwrap(def.innerType) : def;
}

/** The shape of a record's values. A union of a scalar and a list of it takes either. */
function describeValues(schema: Zod): { keyed: Keyed; shape: Shape } | undefined {
  const whole = describe(schema);
  if (!(whole instanceof Bad) && !whole.list) return { keyed: "one", shape: whole };
  const forms = (unwrap(schema).options ?? [schema]).map((option) => describe(option));
  const shapes = forms.filter((form): form is Shape => !(form instanceof Bad));
  const list = shapes.find((shape) => shape.list);
  const isAlike = shapes.every((shape) => shape.kind.name === list?.kind.name);
  if (!list || shapes.length < forms.length || !isAlike) return undefined;
  return { keyed: shapes.every((shape) => shape.list) ? "list" : "either", shape: list };
}

export function compileRecord(schema: Zod): KeyedRecord | Bad {
  const { keyType, valueType } = unwrap(schema);
  if (!keyType || !valueType) {
    return new Bad("has a `*` in its `param`, which is for a z.record(). Change one of them");
  }
  const values = describeValues(valueType);
  if (!values || values.shape.members || values.shape.takesText) {
    return new Bad(
      "has a `*` in its `param`, and values that a parameter cannot hold. Use scalars or lists of them, without a preprocess",
    );
  }
  const { keyed, shape } = values;
  const item = kindFor(shape);
  const readWord = keyed === "one" ? item.read : itemReader(item, shape.integer);

  function check(record: unknown): Value | Bad {
    const entries = Object.entries(record ?? {});
    const special = entries.filter(([key]) => SPECIAL_KEYS.includes(key));
    if (!special.length) return run(schema, record);
    const output = run(
      schema,
      Object.fromEntries(entries.filter((entry) => !special.includes(entry))),
    );
    const checked = special.map(([key, member]) => [run(keyType!, key), run(valueType!, member)]);
    const fault = [output, ...checked.flat()].find((result) => result instanceof Bad);
    return fault ?? { ...(output as Record<string, Value>), ...Object.fromEntries(checked) };
  }

  return {
    keyed,
    kind: keyedKind(keyed, item),
    read: (words, keys = []) => readKeyed(keyed, readWord, words, keys),
    check,
  };
}
