import { byName, createBaseLinker, type LinkPart, writeField } from "../../query/index.js";
import type { ServerField } from "../schema/field.js";
import type { Model, Values } from "../schema/model.js";

export function serialize(field: ServerField, value: unknown): string {
  return value === field.initial ? field.fallback : writeField(field, value ?? null);
}

export function toLinkPart({ fields, short, anchor }: Model, values: Values): LinkPart {
  return {
    fields,
    short,
    anchor,
    serialized: byName(fields, (_field, index) => serialize(fields[index]!, values[index])),
  };
}

/** A state's `toQueryString`. */
export function compileLinks(
  model: Model,
): (base: string, state?: Record<string, unknown>) => string {
  const write = createBaseLinker(model);
  return (base, state = {}) =>
    write(base, (field) => {
      const value = state[field.name];
      return value === undefined ? field.fallback : serialize(field as ServerField, value);
    });
}
