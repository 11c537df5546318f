import {
  type Anchor,
  looseName,
  type PackedField,
  packField,
  SNAPSHOT_PREFIX,
} from "../../query/index.js";
import { StateError } from "../error.js";
import type { StateOptions } from "../options.js";
import { Bad } from "../problem.js";
import { chooseAnchor } from "./anchor.js";
import type { ServerField } from "./field.js";
import { compileFields } from "./fields.js";
import { copyOf } from "./value.js";
import { openObject, run, type Zod } from "./zod.js";

/** A state's values, by the index of their fields. */
export type Values = unknown[];

export type Remembered = ServerField & { key: string };

/** The members of a model that follow from its fields. */
interface FieldIndex {
  fields: ServerField[];
  initial: Values;
  byName: Map<string, ServerField>;
  /** Where several of a field's names are sent, the lowest rank wins. */
  byParam: Map<string, { field: ServerField; rank: number }>;
  /** The same by `looseName`, without names that two fields could mean. */
  byLooseName: Model["byParam"];
  /** The records whose keys are parameters. */
  keyed: ServerField[];
  remembered: Remembered[];
  /** The default state. A copy of an object of the same shape is faster to make than a new one. */
  template: Record<string, unknown>;
  /** By a field's name, the fields that a change to it resets. */
  resets: Map<string, ServerField[]>;
  packed: PackedField[];
  /** The JSON of its member in loader data, up to what differs between requests. */
  snapshotHead: string;
}

/** A definition, compiled once into the forms that a request needs. */
export interface Model extends FieldIndex {
  name: string;
  /** Some stored value may need all 64 bits. */
  exact: boolean;
  /** The whole schema, if it has checks across fields. */
  across: Zod | undefined;
  short: boolean;
  /** `restore: "redirect"`. */
  redirects: boolean;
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

function indexResets(fields: ServerField[]): Model["resets"] {
  const resets: Model["resets"] = new Map();
  for (const field of fields) {
    for (const name of field.resetOn) resets.set(name, [...(resets.get(name) ?? []), field]);
  }
  return resets;
}

export function indexFields(name: string, fields: ServerField[]): FieldIndex {
  const packed = fields.map(packField);
  const byParam = indexParams(fields);
  const withDefault = fields.filter((field) => field.initial !== undefined);
  return {
    fields,
    initial: fields.map((field) => field.initial),
    byName: new Map(fields.map((field) => [field.name, field])),
    byParam,
    byLooseName: indexLooseNames(byParam),
    keyed: fields.filter((field) => field.keyed),
    remembered: fields.filter((field): field is Remembered => !!field.key),
    template: Object.fromEntries(withDefault.map((field) => [field.name, field.initial])),
    resets: indexResets(fields),
    packed,
    snapshotHead: `${JSON.stringify(SNAPSHOT_PREFIX + name)}:{"fields":${JSON.stringify(packed)},`,
  };
}

function checkOptions(name: string, { links, restore, prefix = "" }: StateOptions): void {
  if (typeof name !== "string" || !name) {
    throw new StateError('A state needs a name: defineState("cities", schema).');
  }
  if (![undefined, "full", "short"].includes(links)) {
    throw new StateError(`\`links\` of "${name}" must be "full" or "short".`);
  }
  if (![undefined, "render", "redirect"].includes(restore)) {
    throw new StateError(`\`restore\` of "${name}" must be "render" or "redirect".`);
  }
  if (restore === "redirect" && links === "full") {
    throw new StateError(
      `"${name}" has \`restore: "redirect"\`, which needs short links. Remove \`links: "full"\`.`,
    );
  }
  if (typeof prefix !== "string") {
    throw new StateError(`\`prefix\` of "${name}" must be a text, such as "open.".`);
  }
}

export function compileModel(name: string, schema: unknown, options: StateOptions): Model {
  checkOptions(name, options);
  const { schemas, hasChecks } = openObject(name, schema);
  const fields = compileFields(name, schemas, options.fields ?? {}, options.prefix ?? "");
  const defaults = hasChecks && run(schema as Zod, {});
  if (defaults instanceof Bad) {
    throw new StateError(`The default state of "${name}" ${defaults.reason}. Change the defaults.`);
  }
  const redirects = options.restore === "redirect";
  return {
    name,
    ...indexFields(name, fields),
    exact: !!options.migrate || fields.some((field) => field.kind === "bigint"),
    across: hasChecks ? (schema as Zod) : undefined,
    short: redirects || options.links === "short",
    redirects,
    anchor: redirects ? chooseAnchor(name, fields) : undefined,
    pin: options.pin ?? true,
    strict: options.strict ?? false,
    migrate: options.migrate,
  };
}

/** The object that an app gets. As in zod's output, an unset field is absent. */
export function toState(
  { fields, template, initial }: Model,
  values: Values,
): Record<string, unknown> {
  const state = { ...template };
  for (const { name, index } of fields) {
    const value = values[index];
    if (typeof value === "object" || value !== initial[index]) state[name] = copyOf(value);
  }
  return state;
}
