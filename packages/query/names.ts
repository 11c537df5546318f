import type { Field } from "./field.js";

/** What is left in front of a name whose "&" was escaped for HTML, once or twice. */
export const HTML_ESCAPE = /^(amp;){1,2}/i;
export const LIST_INDEX = /\[(\d*)\]$/;

/** What all spellings of a parameter's name have in common. */
export function looseName(param: string): string {
  return param.replace(HTML_ESCAPE, "").replace(LIST_INDEX, "").toLowerCase();
}

export function isParamOf(field: Field, param: string): boolean {
  const name = looseName(param);
  return field.params.some((own) => looseName(own) === name);
}
