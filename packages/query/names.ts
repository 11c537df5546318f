import type { Field } from "./field.js";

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
