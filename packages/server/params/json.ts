import { isRecord } from "../../cookies/index.js";
import { isSameJson, type Nested, nestedIn, revive, writeJson } from "../../query/index.js";
import { MAX_JSON_DEPTH, MAX_LIST_ITEMS } from "../limits.js";
import { Bad, type Value } from "../problem.js";
import { type Kind, kinds } from "./kinds.js";
import { readNumber, visible } from "./read-number.js";

// Every JSON text of a visitor's is parsed here, so that no later step has to mind its depth.

/** The cookie's object and a list may lie around a value, and one more level shows that it is too deep. */
const KEPT_DEPTH = MAX_JSON_DEPTH + 3;
/** A shorter text cannot be nested deeply enough to fill the stack. */
const SHORT = 512;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Drops what lies so deep that its field is refused anyway. */
function prune(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null) return;
  const members = value as Record<string, unknown>;
  for (const key of Object.keys(members)) {
    if (depth < KEPT_DEPTH) prune(members[key], depth + 1);
    else members[key] = null;
  }
}

/** Does what `JSON.parse` does, but gives nothing so deep that a walk over it could fill the stack. */
export function parseJson(json: string): Value {
  const value: Value = JSON.parse(json);
  if (json.length > SHORT) prune(value, 1);
  return value;
}

/** Whether a JSON text has so many digits in a row that a number may be rounded. */
export function hasLongNumber(json: string): boolean {
  return /\d{16}/.test(json);
}

/**
 * Parses a valid JSON text after its numbers have been respelt. `JSON.parse` on Node 20 does not show a
 * reviver how a number was written.
 */
export function parseRespelt(json: string, respell: (number: string) => string): Value {
  return parseJson(
    json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : respell(token))),
  );
}

/** Gives pasted JSON without what is invisible between its values. Its strings are texts, and stay as they are. */
function withoutInvisible(pasted: string): string {
  if (visible(pasted) === pasted) return pasted;
  return pasted.replace(/("[^"\\]*(?:\\.[^"\\]*)*"?)|\p{Cf}/gsu, "$1");
}

/** Parses a parameter. A number that would be rounded becomes `Infinity`, which no field accepts. */
export function parseTypedJson(pasted: string): Value {
  const json = withoutInvisible(pasted).trim();
  const value = parseJson(json);
  if (!hasLongNumber(json)) return value;
  const isRounded = (number: string): boolean =>
    /^-?\d{16}[\d.]*$/.test(number) && readNumber(number) instanceof Bad;
  return parseRespelt(json, (number) => (isRounded(number) ? "1e999" : number));
}

/** What a field's schema says about its JSON. */
interface JsonForm {
  isTuple: boolean;
  nested: Nested;
  /**
   * The limit on items also holds for lists inside the value. A plain object is exempt, so that its
   * old links open.
   */
  limitsItems: boolean;
}

export const TOO_MANY_ITEMS = new Bad(`has over ${MAX_LIST_ITEMS} items`);

function catchBad(work: () => unknown, otherwise: Bad): Value | Bad {
  try {
    return work() as Value;
  } catch (thrown) {
    return thrown instanceof Bad ? thrown : otherwise;
  }
}

function orThrow(value: Value | Bad): Value {
  if (value instanceof Bad) throw new Bad(`has a member that ${value.reason}`);
  return value;
}

function readLeaf(name: "date" | "bigint", leaf: unknown): Value {
  const kind = kinds[name];
  return orThrow(
    typeof leaf === "string" ? (kind.read(leaf) ?? leaf) : kind.revive!(leaf as Value),
  );
}

/**
 * Turns bigints back into numbers where the schema has numbers. Beside a bigint field, the cookie's
 * parser makes a bigint of every long integer.
 */
function withNumbers(value: unknown, place: Nested | undefined): unknown {
  if (typeof value === "bigint") return place === "bigint" ? value : Number(value);
  if (Array.isArray(value))
    return value.map((item, index) => withNumbers(item, nestedIn(place, index)));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withNumbers(item, nestedIn(place, key))]),
  );
}

/** The kind of an object or a tuple. */
export function jsonKind({ isTuple, nested, limitsItems }: JsonForm): Kind {
  const notJson = new Bad(`is not a JSON ${isTuple ? "array" : "object"}`);

  /** A copy without `undefined` and `__proto__` members. Throws a `Bad`. */
  function copy(value: unknown, place: Nested | undefined, depth: number): Value {
    if (value === null) return value;
    if (typeof place === "string") return orThrow(kinds[place].accept(value));
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (Number.isFinite(value)) return (value as number) + 0;
    if (value === Infinity) throw new Bad("has a number that is too large to be held exactly");
    if (typeof value !== "object") throw notJson;
    if (depth > MAX_JSON_DEPTH) throw new Bad(`is nested over ${MAX_JSON_DEPTH} levels deep`);
    if (Array.isArray(value)) {
      if (limitsItems && value.length > MAX_LIST_ITEMS) throw TOO_MANY_ITEMS;
      return value.map((item, index) => copy(item, nestedIn(place, index), depth + 1));
    }
    if (!isRecord(value)) throw notJson;
    const members: Record<string, Value> = {};
    // Object.entries is several times slower on an object with many keys.
    for (const key of Object.keys(value)) {
      const item = value[key];
      if (item === undefined || key === "__proto__") continue;
      members[key] = copy(item, nestedIn(place, key), depth + 1);
    }
    return members;
  }

  return {
    name: "json",
    nested,
    read(text) {
      if (!visible(text).trim()) return undefined;
      return catchBad(() => revive(parseTypedJson(text), nested, readLeaf) ?? notJson, notJson);
    },
    revive: (stored) =>
      catchBad(() => revive(withNumbers(stored, nested), nested, readLeaf), notJson),
    accept(value) {
      if (typeof value !== "object" || !value || Array.isArray(value) !== isTuple) return notJson;
      return catchBad(() => copy(value, nested, 1), notJson);
    },
    toJson: nested ? writeJson : JSON.stringify,
    isSame: isSameJson,
  };
}
