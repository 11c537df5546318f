import { deepCopy } from "../../cookies/index.js";
import {
  type Anchor,
  DEFAULT_DATE,
  isSameJson,
  looseName,
  type PackedField,
  packField,
  SNAPSHOT_PREFIX,
  spell,
  writeField,
} from "../../query/index.js";
import { type AnyStateOptions, isRedirecting, type StateOptions } from "../options.js";
import { Bad, StateError, type Value } from "../problem.js";
import { accept, isSame, type ServerField, validate } from "./field.js";
import { compileFields } from "./fields.js";
import {
  checkObject,
  checksAcross,
  hasDefault,
  refusingPromises,
  run,
  runWithout,
  toSynchronous,
  type Zod,
} from "./zod.js";

/** A state's values, by the index of their fields. */
export type Values = Value[];

type Remembered = ServerField & { key: string };

/** The members of a model that follow from its fields. */
interface FieldIndex {
  fields: ServerField[];
  defaultValues: Values;
  byName: Map<string, ServerField>;
  /**
   * The fields by parameter. Where several of a field's names are sent, the one with the lowest
   * rank wins.
   */
  byParam: Map<string, { field: ServerField; rank: number }>;
  /**
   * The fields by the `looseName` of their parameters, without names that two fields could mean.
   */
  byLooseName: Model["byParam"];
  /** The records whose keys are parameters. */
  keyed: ServerField[];
  /** The fields that the cookie holds. */
  remembered: Remembered[];
  /** Those among them that have `share: false`. */
  personal: ServerField[];
  /** The default state. A copy of an object of the same shape is faster to make than a new one. */
  template: Record<string, unknown>;
  /** The fields with `resetOn`. */
  resettable: ServerField[];
  /** The fields as the hook is told of them. */
  packed: PackedField[];
  /** The name of the snapshot in a loader's data, and the JSON from that name to the end of `packed`. */
  snapshotKey: string;
  snapshotHead: string;
}

/** A definition, compiled once into the forms that a request needs. */
export interface Model extends FieldIndex {
  name: string;
  /** Some stored value may need all 64 bits. */
  exact: boolean;
  /** The checks across fields, if the schema has any. */
  across: Zod | undefined;
  short: boolean;
  /** The state has `restore: "redirect"` or `"redirect-always"`. */
  redirects: boolean;
  /** It has the latter, so no bare address clears its view. */
  redirectsAlways: boolean;
  anchor: Anchor | undefined;
  pin: boolean;
  strict: boolean;
  migrate: StateOptions["migrate"];
}

function indexParams(fields: ServerField[]): Model["byParam"] {
  const byParam: Model["byParam"] = new Map();
  for (const field of fields.filter(({ keyed }) => !keyed)) {
    field.params.forEach((param, place) => {
      // A list's `name[]` follows its `name`, and counts as the same parameter.
      const isTwin = param === `${field.params[place - 1]}[]`;
      byParam.set(param, { field, rank: isTwin ? place - 1 : place });
    });
  }
  return byParam;
}

function indexLooseNames(byParam: Model["byParam"]): Model["byParam"] {
  const byLooseName: Model["byParam"] = new Map();
  const contested: string[] = [];
  for (const [param, known] of byParam) {
    const name = looseName(param);
    const earlier = byLooseName.get(name);
    if (!earlier) byLooseName.set(name, known);
    else if (earlier.field !== known.field) contested.push(name);
  }
  for (const name of contested) byLooseName.delete(name);
  return byLooseName;
}

function indexFields(name: string, fields: ServerField[]): FieldIndex {
  const byParam = indexParams(fields);
  const packed = fields.map(packField);
  const snapshotKey = SNAPSHOT_PREFIX + name;
  const withDefault = fields.filter((field) => field.defaultValue !== undefined);
  return {
    fields,
    defaultValues: fields.map((field) => field.defaultValue),
    byName: new Map(fields.map((field) => [field.name, field])),
    byParam,
    byLooseName: indexLooseNames(byParam),
    keyed: fields.filter((field) => field.keyed),
    remembered: fields.filter((field): field is Remembered => !!field.key),
    personal: fields.filter((field) => field.key && field.isPersonal),
    template: Object.fromEntries(withDefault.map((field) => [field.name, field.defaultValue])),
    resettable: fields.filter((field) => field.resetOn.length),
    packed,
    snapshotKey,
    snapshotHead: `${JSON.stringify(snapshotKey)}:{"fields":${JSON.stringify(packed)},`,
  };
}

/** The parameter that stands for the default view where no field can. Its value is the state's name. */
export const MARKER = "_default";

export function markerOf(name: string): string {
  return `${MARKER}=${spell(name)}`;
}

const hasValue = (field: ServerField): boolean => field.serializedDefault !== field.prefix;

/**
 * The tests for an anchor, the best first. A good one has a default that means nothing to code that
 * reads the URL itself.
 */
const PREFERENCES: ((field: ServerField) => boolean)[] = [
  (field) => hasValue(field) && /page$/i.test(field.params[0]!) && field.defaultValue === 1,
  (field) => hasValue(field) && field.kind === "number" && !field.list,
  (field) => hasValue(field) && typeof field.defaultValue !== "boolean",
  // Code that reads the URL takes an empty text for none, but may take "false" for true.
  (field) => field.defaultValue === "",
  (field) => hasValue(field),
  (field) => !field.list && !field.keyed && field.kind === "string",
];

/** Whether a field's default may be another one tomorrow. A link that spelt it would stay on today. */
function mayMoveOn({ isDate, defaultValue, today, schema }: ServerField): boolean {
  if (!isDate || defaultValue == null) return false;
  // Only a `Date` shows that no function has made it, by being the very same each time.
  const [first, second] = [schema._zod.def.defaultValue, schema._zod.def.defaultValue];
  return !!today || !(first instanceof Date && first === second);
}

/** Chooses the one parameter of a short link to the default view, unless the first shared field serves. */
function chooseAnchor(
  { name, short, redirects }: Pick<Model, "name" | "short" | "redirects">,
  fields: ServerField[],
): Anchor | undefined {
  const shared = fields.filter((field) => field.shared);
  const steady = shared.filter((field) => !mayMoveOn(field));
  // `day=default` moves on too, but code that reads the URL itself would not understand it.
  if (!redirects && (!short || shared[0] === steady[0] || shared[0]!.today)) return undefined;
  const field = redirects ? PREFERENCES.map((fits) => steady.find(fits)).find(Boolean) : steady[0];
  if (field) return { param: field.params[0]!, text: field.serializedDefault };
  return redirects ? { param: MARKER, text: markerOf(name) } : undefined;
}

export function compileModel(
  name: string,
  given: unknown,
  options: AnyStateOptions,
  parent: Model | undefined,
): Model {
  checkObject(name, given);
  const schema = toSynchronous(given);
  const fields = compileFields(name, schema, options.fields ?? {}, options.prefix ?? "", parent);
  const across = checksAcross(schema);
  const defaults = across && run(schema, {});
  if (defaults instanceof Bad) {
    throw new StateError(`The default state of "${name}" ${defaults.reason}. Change the defaults.`);
  }
  const redirects = isRedirecting(options.restore);
  const short = redirects || options.links === "short";
  return {
    name,
    ...indexFields(name, fields),
    exact: !!options.migrate || fields.some((field) => field.kind === "bigint"),
    across,
    short,
    redirects,
    redirectsAlways: options.restore === "redirect-always",
    anchor: chooseAnchor({ name, short, redirects }, fields),
    pin: options.pin ?? true,
    strict: options.strict ?? false,
    migrate: options.migrate && refusingPromises(options.migrate),
  };
}

/** The same model with other defaults in these fields. */
function withFields<Own extends Model>(model: Own, fields: ServerField[]): Own {
  return { ...model, ...indexFields(model.name, fields), anchor: chooseAnchor(model, fields) };
}

/** The object that an app gets. As in zod's output, an unset field is absent. */
export function toState(
  { fields, template, defaultValues }: Model,
  values: Values,
): Record<string, unknown> {
  const state = { ...template };
  for (const { name, index } of fields) {
    const value = values[index];
    if (typeof value === "object" || value !== defaultValues[index]) state[name] = deepCopy(value);
  }
  return state;
}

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
