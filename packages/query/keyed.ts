import type { Field, Keyed } from "./field.js";
import { keyOf } from "./names.js";

/** The texts that a query gives each key of a record. A key is a visitor's text, hence the `Map`. */
export function textsByKey(field: Field, query: string): Map<string, string[]> {
  const byKey = new Map<string, string[]>();
  for (const [param, text] of new URLSearchParams(query)) {
    const key = keyOf(field, param);
    if (!text || key === undefined) continue;
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)!.push(text);
  }
  return byKey;
}

/** What a key with these items holds. */
export function toMember<Item>(keyed: Keyed, items: Item[]): Item[] | Item | undefined {
  return keyed === "list" || (keyed === "either" && items.length > 1) ? items : items[0];
}
