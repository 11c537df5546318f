import { DEFAULT_DATE, isSameJson, writeField } from "../../query/index.js";
import { Bad, StateError, type Value } from "../problem.js";
import type { ServerField } from "./field.js";
import { type Model, withFields } from "./model.js";
import { accept, isSame, validate } from "./value.js";
import { hasDefault, runWithout, type Zod } from "./zod.js";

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

/** The function that gives a schema's default. Most end with `.default()`, whose getter is all that zod would run. */
function askerOf(schema: Zod): () => unknown {
  const { def } = schema._zod;
  const getter =
    def.type === "default" && Object.getOwnPropertyDescriptor(def, "defaultValue")?.get;
  return getter || (() => runWithout(schema));
}

/** The model in which a field has the default that its schema has just `given`. */
function withSchemaDefault<Own extends Model>(model: Own, index: number, given: unknown): Own {
  const field = model.fields[index]!;
  const value = given instanceof Bad || given === undefined ? given : accept(field, given);
  if (value instanceof Bad) {
    throw new StateError(
      `Field "${field.name}" of "${model.name}" has a default that ${value.reason}.`,
    );
  }
  if (isSame(field, value, field.defaultValue)) return model;
  return withFields(
    model,
    model.fields.with(index, { ...withDefault(field, value), schemaDefault: value }),
  );
}

/**
 * Makes a function that gives the model with the defaults that its schema has now. zod does not tell which of
 * them are functions, so it asks all. It gives the same model for as long as they stay the same.
 */
export function followDefaults<Own extends Model>(first: Own): () => Own {
  const askers = first.fields
    .filter(({ schema }) => hasDefault(schema))
    .map(({ index, schema }) => ({ index, ask: askerOf(schema) }));
  let model = first;
  return () => {
    for (const { index, ask } of askers) {
      const given = ask();
      const known = model.defaultValues[index];
      if (given !== known && !isSameJson(given, known))
        model = withSchemaDefault(model, index, given);
    }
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
