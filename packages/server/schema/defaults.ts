import { writeField } from "../../query/index.js";
import { StateError } from "../error.js";
import { Bad } from "../problem.js";
import type { ServerField } from "./field.js";
import { indexFields, type Model } from "./model.js";
import { settle } from "./value.js";

function withDefault(field: ServerField, initial: unknown): ServerField {
  return {
    ...field,
    initial,
    fallback: writeField(field, initial ?? null),
    substitute: field.substitute === field.initial ? initial : field.substitute,
    spelled: true,
  };
}

/** The model of one request, in which these defaults have the schema's place. */
export function withDefaults<Own extends Model>(model: Own, defaults: object | undefined): Own {
  if (!defaults) return model;
  const fields = model.fields.slice();
  for (const [name, given] of Object.entries(defaults)) {
    const field = model.byName.get(name);
    const value = field ? settle(field, given) : new Bad("is not in the schema");
    if (value instanceof Bad) {
      throw new StateError(`\`defaults.${name}\` for "${model.name}" ${value.reason}.`);
    }
    fields[field!.index] = withDefault(field!, value);
  }
  return { ...model, ...indexFields(model.name, fields) };
}
