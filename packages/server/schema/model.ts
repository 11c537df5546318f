import { deepCopy } from "../../cookies/index.js";
import {
  type Anchor,
  DEFAULT_DATE,
  looseName,
  type PackedField,
  packField,
  SNAPSHOT_PREFIX,
  spell,
  writeField,
} from "../../query/index.js";
import { type AnyStateOptions, isRedirecting, type StateOptions } from "../options.js";
import { Bad, StateError, type Value } from "../problem.js";
import type { ServerField } from "./field.js";
import { compileFields } from "./fields.js";
import { refusingPromises, toSynchronous } from "./synchronous.js";
import { validate } from "./value.js";
import { checkObject, checksAcross, run, type Zod } from "./zod.js";

/** A state's values, by the index of their fields. */
export type Values = Value[];

export type Remembered = ServerField & { key: string };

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

/**
 * Chooses the one parameter of the link to the default view, for a state that restores by a
 * redirect.
 */
function chooseAnchor(name: string, fields: ServerField[]): Anchor {
  // Code that reads the URL itself would not understand `day=default`.
  const shared = fields.filter((field) => field.shared && !field.today);
  const field = PREFERENCES.map((fits) => shared.find(fits)).find(Boolean);
  if (!field) return { param: MARKER, text: markerOf(name) };
  return { param: field.params[0]!, text: field.serializedDefault };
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
  return {
    name,
    ...indexFields(name, fields),
    exact: !!options.migrate || fields.some((field) => field.kind === "bigint"),
    across,
    short: redirects || options.links === "short",
    redirects,
    redirectsAlways: options.restore === "redirect-always",
    anchor: redirects ? chooseAnchor(name, fields) : undefined,
    pin: options.pin ?? true,
    strict: options.strict ?? false,
    migrate: options.migrate && refusingPromises(options.migrate),
  };
}

function replaceDefault(field: ServerField, defaultValue: Value): ServerField {
  const text = writeField(field, defaultValue ?? null);
  const movesOn = field.isDate && defaultValue != null;
  return {
    ...field,
    defaultValue,
    today: movesOn ? text : undefined,
    serializedDefault: movesOn ? field.prefix + DEFAULT_DATE : text,
    catchValue: field.catchValue === field.defaultValue ? defaultValue : field.catchValue,
    spelled: !movesOn,
  };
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
    fields[field!.index] = replaceDefault(field!, value);
  }
  const anchor = model.anchor && chooseAnchor(model.name, fields);
  return { ...model, ...indexFields(model.name, fields), anchor };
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
