import type { Field } from "./field.js";

/** Throws if two states of one page use the same parameter. */
export const checkClash = (states: { name: string; fields: Field[] }[]): void => {
  const owners = new Map<string, string>();
  for (const state of states) {
    for (const field of state.fields) {
      for (const param of field.params) {
        if (owners.get(param)) {
          throw Error(`"${owners.get(param)}" and "${state.name}" share "${param}". Set a param.`);
        }
        owners.set(param, state.name);
      }
    }
  }
};
