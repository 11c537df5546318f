import { DEFAULT_DATE, writeField } from "../../query/index.js";
import { Bad, StateError, type Value } from "../problem.js";
import type { ServerField } from "./field.js";
import { type Model, withFields } from "./model.js";
import { accept, isSame, validate } from "./value.js";
import { hasDefault, runWithout } from "./zod.js";

// A default changes in two ways after the definition: a function in the schema gives another value, or a
// request has its own `defaults`.

function withDefault(field: ServerField, defaultValue: Value): ServerField {
  return {
    ...field,
    defaultValue,
    serializedDefault: writeField(field, defaultValue ?? null),
    catchValue: field.catchValue === field.defaultValue ? defaultValue : field.catchValue,
  };
}

/** The default that a field's schema gives now. */
function askSchema(state: string, field: ServerField): Value {
  const { def } = field.schema._zod;
  // Most fields end with `.default()`, whose getter is all that zod would run.
  const given = def.type === "default" ? def.defaultValue : runWithout(field.schema);
  if (given === field.defaultValue || given === undefined) return given;
  const value = given instanceof Bad ? given : accept(field, given);
  if (!(value instanceof Bad)) return value;
  throw new StateError(`Field "${field.name}" of "${state}" has a default that ${value.reason}.`);
}

/**
 * Makes a function that gives the model with the defaults that its schema has now. zod does not tell which of
 * them are functions, so it asks all. It gives the same model for as long as they stay the same.
 */
export function followDefaults<Own extends Model>(first: Own): () => Own {
  const indexes = first.fields.filter(({ schema }) => hasDefault(schema)).map(({ index }) => index);
  let model = first;
  return () => {
    let fields = model.fields;
    for (const index of indexes) {
      const field = fields[index]!;
      const value = askSchema(model.name, field);
      if (isSame(field, value, field.defaultValue)) continue;
      fields = fields.with(index, { ...withDefault(field, value), schemaDefault: value });
    }
    if (fields !== model.fields) model = withFields(model, fields);
    return model;
  };
}

function withRequestDefault(field: ServerField, defaultValue: Value): ServerField {
  const own = withDefault(field, defaultValue);
  if (!field.isDate || defaultValue == null) return { ...own, spelled: true };
  return { ...own, today: own.serializedDefault, serializedDefault: field.prefix + DEFAULT_DATE };
}

/** The model of one request, in which these defaults have the schema's place. */
export function withDefaults<Own extends Model>(model: Own, defaults: object | undefined): Own {
  if (!defaults) return model;
  const fields = model.fields.slice();
  for (const [name, given] of Object.entries(defaults)) {
    const field = model.byName.get(name);
    const value = field ? validate(field, given) : new Bad("is not in the schema");
    if (value instanceof Bad) {
      throw new StateError(`\`defaults.${name}\` for "${model.name}" ${value.reason}.`);
    }
    fields[field!.index] = withRequestDefault(field!, value);
  }
  return withFields(model, fields);
}
