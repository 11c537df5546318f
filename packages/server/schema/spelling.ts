import { type Format, readSortItem, unescapeItem } from "../../query/index.js";
import { MAX_LIST_ITEMS } from "../limits.js";
import type { FieldOptions } from "../options.js";
import { type Kind, kinds } from "../params/kinds.js";
import { itemReader, mapItems, readSeveral } from "../params/lists.js";
import { Bad } from "../problem.js";
import type { Shape } from "./shape.js";

/** How a field's parameters are read, and the kind that its format leaves it with. */
export interface Spelling {
  kind: Kind;
  /** A value, a `Bad`, or `undefined` for a blank. */
  read(words: string[]): unknown;
}

const DAY = 24 * 60 * 60 * 1000;

function plain({ kind, list, integer }: Shape): Spelling {
  if (!list) return { kind, read: (words) => kind.read(words[0]!) };
  const readItem = itemReader(kind, integer);
  return { kind, read: (words) => mapItems(words, readItem) };
}

function splitItems(word: string, read: (item: string) => unknown): unknown {
  const items = word.split(",").filter(Boolean);
  return readSeveral(items.slice(0, MAX_LIST_ITEMS + 1), read);
}

function comma({ kind, list, members }: Shape): Spelling | string {
  if (!list || members) return "a list of scalars";
  const readItem = (item: string): unknown => kind.read(unescapeItem(item));
  return { kind, read: (words) => mapItems(words, (word) => splitItems(word, readItem)) };
}

function sort({ kind, list, members }: Shape): Spelling | string {
  if (!list || `${members?.toSorted()}` !== "desc,id") return "a list of { id, desc }";
  const readJson = itemReader(kind, false);
  const readWord = (word: string): unknown =>
    /^[[{]/.test(word) ? readJson(word) : splitItems(word, readSortItem);
  function accept(value: unknown): unknown {
    const { id, desc } = Object(value);
    const fits = typeof id === "string" && id && typeof desc === "boolean";
    return fits ? { id: id.toWellFormed(), desc } : new Bad("is not a column with a direction");
  }
  return { kind: { ...kind, accept }, read: (words) => mapItems(words, readWord) };
}

function day(shape: Shape): Spelling | string {
  if (shape.list || shape.kind !== kinds.date) return "a date";
  function accept(value: unknown): unknown {
    const date = kinds.date.accept(value);
    return date instanceof Date ? new Date(Math.floor(+date / DAY) * DAY) : date;
  }
  return { ...plain(shape), kind: { ...kinds.date, accept } };
}

function index({ kind, list }: Shape): Spelling | string {
  if (list || kind !== kinds.number) return "an integer";
  const accept = (value: unknown): unknown =>
    Number.isSafeInteger(value) ? kind.accept(value) : new Bad("is not a whole number");
  function read([word]: string[]): unknown {
    const number = kind.read(word!);
    return typeof number === "number" ? number - 1 : number;
  }
  return { kind: { ...kind, accept }, read };
}

function custom({ kind, list }: Shape, pair: Format): Spelling {
  function read(words: string[]): unknown {
    if (!words[0]) return list ? [] : undefined;
    try {
      return pair.read(words[0]) ?? new Bad("is not in its format");
    } catch {
      // Its message may hold anything.
      return new Bad("is not in its format");
    }
  }
  return { kind, read };
}

/** Each gives what its format is for, if the field is not that. */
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
