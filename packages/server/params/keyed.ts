import { isRecord } from "../../cookies/index.js";
import { isSameJson, type Keyed, toMember } from "../../query/index.js";
import { MAX_KEYS, MAX_LIST_ITEMS } from "../limits.js";
import type { Value } from "../problem.js";
import { Bad } from "../problem.js";
import { TOO_MANY_ITEMS } from "./json.js";
import type { Kind } from "./kinds.js";
import { mapItems, type Several } from "./lists.js";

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
