import type { Field, Keyed } from "./field.js";
import { keyOf } from "./names.js";

/** The words that a query gives each key of a record. A key is a visitor's text, hence the `Map`. */
export function wordsByKey(field: Field, query: string): Map<string, string[]> {
  const byKey = new Map<string, string[]>();
  for (const [param, word] of new URLSearchParams(query)) {
    const key = keyOf(field, param);
    if (word && key !== undefined) byKey.set(key, [...(byKey.get(key) ?? []), word]);
  }
  return byKey;
}

/** What a key with these items holds. */
export function toMember(keyed: Keyed, items: unknown[]): unknown {
  return keyed === "list" || (keyed === "either" && items.length > 1) ? items : items[0];
}
