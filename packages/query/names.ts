import type { Field, Keyed } from "./field.js";

/** What is left in front of a name whose "&" was escaped for HTML, once or twice. */
export const HTML_ESCAPE = /^(amp;){1,2}/i;
export const LIST_INDEX = /\[(\d*)\]$/;

/** What all spellings of a parameter's name have in common. */
export function looseName(param: string): string {
  return param.replace(HTML_ESCAPE, "").replace(LIST_INDEX, "").toLowerCase();
}

/** What stands for the `*` of `pattern` in `param`, if that fits. */
function keyIn(pattern: string, param: string): string | undefined {
  const [head = "", tail = ""] = pattern.split("*");
  const rest = param.slice(head.length);
  const fits = param.startsWith(head) && rest.endsWith(tail);
  return fits ? rest.slice(0, rest.length - tail.length) : undefined;
}

/** The key that a parameter names in a record, also in a pasted link and before a list's `[]`. */
export function keyOf({ params }: Field, param: string): string | undefined {
  const names = [param, param.replace(HTML_ESCAPE, "")].flatMap((name) => [
    name.replace(LIST_INDEX, ""),
    name,
  ]);
  return params
    .flatMap((pattern) => names.map((name) => keyIn(pattern, name)))
    .find((key) => key !== undefined);
}

/**
 * Gives the parameter for a record's key. A key that ends like a list's index gets a further `[]`,
 * which reading takes off.
 */
export function paramOf(field: Field, key: string): string {
  const param = field.params[0]!.split("*").join(key);
  return keyOf(field, param) === key ? param : `${param}[]`;
}

export function isParamOf(field: Field, param: string): boolean {
  if (field.keyed) return keyOf(field, param) !== undefined;
  const name = looseName(param);
  return field.params.some((own) => looseName(own) === name);
}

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

/** A parameter of `other` that `field` would read too. */
export function sharedParam(field: Field, other: Field): string | undefined {
  return other.params.find((param) =>
    field.keyed ? isParamOf(field, param) : field.params.includes(param),
  );
}

/** A parameter that the fields of two states would both read. */
export function findSharedParam(fields: Field[], others: Field[]): string | undefined {
  return fields
    .flatMap((field) =>
      others.map((other) => sharedParam(field, other) ?? sharedParam(other, field)),
    )
    .find(Boolean);
}

/** Throws if two states of one page use the same parameter. */
export function checkClash(states: { name: string; fields: Field[] }[]): void {
  states.forEach((state, index) => {
    for (const { name, fields } of states.slice(index + 1)) {
      const param = findSharedParam(state.fields, fields);
      if (!param) continue;
      throw Error(
        `"${state.name}" and "${name}" share "${param}" on one page. Give one a \`prefix\`, or the field a \`param\`.`,
      );
    }
  });
}
