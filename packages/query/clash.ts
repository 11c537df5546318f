import type { Field } from "./field.js";
import { isParamOf } from "./names.js";

/** A parameter of `other` that `field` would read too. */
export function sharedParam(field: Field, other: Field): string | undefined {
  return other.params.find((param) =>
    field.keyed ? isParamOf(field, param) : field.params.includes(param),
  );
}

/** Throws if two states of one page use the same parameter. */
export function checkClash(states: { name: string; fields: Field[] }[]): void {
  for (const state of states) {
    const others = states.filter((other) => other !== state);
    for (const { name, fields } of others) {
      const param = state.fields
        .flatMap((field) => fields.map((other) => sharedParam(field, other)))
        .find(Boolean);
      if (!param) continue;
      throw Error(
        `"${state.name}" and "${name}" share "${param}" on one page. Give one a \`prefix\`, or the field a \`param\`.`,
      );
    }
  }
}
