import {
  byName,
  createLinkWriter,
  type LinkPart,
  onThisHost,
  writeField,
} from "../../query/index.js";
import type { ServerField } from "../schema/field.js";
import type { Model, Values } from "../schema/model.js";

export function textOf(field: ServerField, value: unknown): string {
  return value === field.initial ? field.fallback : writeField(field, value);
}

export function toLinkPart({ fields, short }: Model, values: Values): LinkPart {
  return {
    fields,
    short,
    texts: byName(fields, (_field, index) => textOf(fields[index]!, values[index])),
  };
}

/** A state's `toQueryString`. One prepared writer serves every base that is only a path. */
export function compileLinks(
  model: Model,
): (base: string, state?: Record<string, unknown>) => string {
  const writeQuery = createLinkWriter("", model);
  const hasParams = model.fields.some((field) => field.shared);
  return (base, state = {}) => {
    const isPath = hasParams && !/[?#]/.test(base);
    const write = isPath ? writeQuery : createLinkWriter(base, model);
    const link = write((field) => textOf(field as ServerField, state[field.name]));
    return isPath ? onThisHost(base) + link : link;
  };
}
