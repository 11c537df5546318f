import { DEFAULT_DATE, writeField } from "../../query/index.js";
import { StateError } from "../error.js";
import { Bad } from "../problem.js";
import { chooseAnchor } from "./anchor.js";
import type { ServerField } from "./field.js";
import { indexFields, type Model } from "./model.js";
import { settle } from "./value.js";

function withDefault(field: ServerField, initial: unknown): ServerField {
  const text = writeField(field, initial ?? null);
  const movesOn = field.isDate && initial != null;
  return {
    ...field,
    initial,
    today: movesOn ? text : undefined,
    fallback: movesOn ? field.prefix + DEFAULT_DATE : text,
    substitute: field.substitute === field.initial ? initial : field.substitute,
    spelled: !movesOn,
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
  const anchor = model.anchor && chooseAnchor(model.name, fields);
  return { ...model, ...indexFields(model.name, fields), anchor };
}
