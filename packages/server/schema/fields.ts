import {
  DEFAULT_DATE,
  type ItemFormat,
  sharedParam,
  toPrefix,
  writeField,
} from "../../query/index.js";
import type { FieldOptions } from "../options.js";
import { kinds } from "../params/kinds.js";
import { Bad, StateError } from "../problem.js";
import { accept, isEmpty, type ServerField, validate } from "./field.js";
import { compilePreprocess } from "./preprocess.js";
import { describe } from "./shape.js";
import { compileRecord, compileSpelling, type KeyedRecord } from "./spelling.js";
import { RETYPED, run, runWithout, type Zod } from "./zod.js";

/** A value of each kind, to see which type a transform makes of it. */
const SAMPLES = ["", "1", "a", 0, 1, true, 1n, new Date(0), {}];

function changesType(field: ServerField): boolean {
  const { shape, schema } = field;
  return SAMPLES.some((sample) => {
    if (shape.kind.accept(sample) instanceof Bad) return false;
    const output = run(schema, shape.list ? [sample] : sample);
    if (output instanceof Bad || output == null) return false;
    // NaN from "a" is still a number, and a bad value of the right type is refused per request.
    const item = shape.list && Array.isArray(output) ? (output[0] ?? sample) : output;
    return Array.isArray(output) !== shape.list || typeof item !== typeof sample;
  });
}

function listParams(param: string | readonly string[] | false, list: boolean): string[] | Bad {
  if (param === false) return [];
  const names = [param].flat();
  if (!names.length || names.some((name) => !name || typeof name !== "string")) {
    return new Bad("has an empty `param`. Give a name, a list of names, or false");
  }
  return [...new Set(names.flatMap((name) => (list ? [name, `${name}[]`] : name)))];
}

/** The field as a record whose keys are parameters, if its own `param` has a `*`. */
function findRecord(
  schema: Zod,
  { param, format }: FieldOptions<string>,
): KeyedRecord | Bad | undefined {
  const names = [param || []].flat().map(String);
  if (!names.some((name) => name.includes("*"))) return undefined;
  if (names.some((name) => name === "*" || name.split("*").length !== 2)) {
    return new Bad('needs one `*` and some text beside it in each `param`, as in "filter.*"');
  }
  return format
    ? new Bad("has a `*` in its `param` and a `format`. Remove one")
    : compileRecord(schema);
}

function compileField(
  name: string,
  index: number,
  schema: Zod,
  options: FieldOptions<string>,
  prefix: string,
): ServerField | Bad {
  const { param = prefix + name, key = name, share, shallow, format } = options;
  if (name in Object.prototype) return new Bad("has a name that every object has. Rename it");
  const described = describe(schema);
  if (described instanceof Bad) return described;
  const record = findRecord(schema, options);
  if (record instanceof Bad) return record;
  const spelling = record ?? compileSpelling(described, format);
  if (spelling instanceof Bad) return spelling;
  const shape = { ...described, kind: spelling.kind };
  const pair = typeof format === "object" ? format : undefined;
  const params = listParams(param, shape.list);
  if (params instanceof Bad) return params;
  if (key !== false && (!key || typeof key !== "string")) {
    return new Bad("has an empty `key`. Give a name, or false");
  }
  const preprocess = compilePreprocess(schema, shape, format);
  if (preprocess instanceof Bad) return preprocess;

  const field: ServerField = {
    name,
    kind: shape.kind.name,
    literals: shape.kind.literals ?? [],
    nested: shape.kind.nested,
    format: typeof format === "object" ? "custom" : format,
    pair,
    each: !!(pair as ItemFormat | undefined)?.each,
    list: shape.list,
    keyed: record?.keyed,
    optional: false,
    nullable: false,
    shared: share !== false && params.length > 0,
    shallow: !!shallow,
    replace: !!options.replace,
    inInbox: key !== false && params.length > 0,
    spelled: false,
    today: undefined,
    checkable: shape.list || !!record || shape.kind === kinds.boolean,
    serializedDefault: "",
    resetOn: [],
    resetOnParent: undefined,
    isPosition: options.resetOn === "*",
    params,
    prefix: toPrefix(params),
    index,
    shape,
    schema,
    isDate: !shape.list && !!shape.hasDates && !shape.kind.literals?.includes(DEFAULT_DATE),
    read: spelling.read,
    preprocess,
    record,
    isPersonal: share === false,
    key,
    label: `${JSON.stringify(key)}:`,
    defaultValue: undefined,
    schemaDefault: undefined,
    catchValue: undefined,
  };
  if (shape.transformed && !shape.takesText && changesType(field)) return RETYPED;
  if (!shape.omittable) return new Bad("has no default. Add .default(...) or .optional()");

  const parsed = runWithout(schema);
  if (parsed instanceof Bad) return new Bad(`has a default that ${parsed.reason}. Change it`);
  // An empty parameter can mean only one thing, and the default must come back from a link.
  if (parsed === undefined) field.optional = true;
  else if (shape.nullable && !isEmpty(field, parsed)) field.nullable = true;
  const accepted = accept(field, parsed);
  if (accepted instanceof Bad)
    return shape.transformed
      ? RETYPED
      : new Bad(`has a default that ${accepted.reason}. Change it`);
  field.defaultValue = accepted;
  field.schemaDefault = field.defaultValue;
  field.serializedDefault = writeField(field, field.defaultValue ?? null);
  const caught = validate(field, shape.catchValue);
  field.catchValue = caught instanceof Bad ? field.defaultValue : caught;
  return field;
}

function checkUnique(
  state: string,
  fields: ServerField[],
  option: "param" | "key",
  findShared: (field: ServerField, other: ServerField) => string | false | undefined,
): void {
  for (const field of fields) {
    for (const other of fields) {
      const used = other !== field && findShared(field, other);
      if (!used) continue;
      throw new StateError(
        `Fields "${field.name}" and "${other.name}" of "${state}" both have the ${option} "${used}". Give one another \`${option}\`.`,
      );
    }
  }
}

/** Turns the members of a schema into fields, or throws what is wrong with them. */
export function compileFields(
  state: string,
  object: Zod,
  options: Record<string, FieldOptions<string> | undefined>,
  prefix: string,
  parent: ParentModel | undefined,
): ServerField[] {
  const schemas = object._zod.def.shape!;
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(schemas, name));
  if (unknown !== undefined) {
    throw new StateError(
      `fields.${unknown} of "${state}" names "${unknown}", which is not in the schema. Correct or remove it.`,
    );
  }
  const fields = Object.keys(schemas).map((name, index) => {
    const field = compileField(name, index, schemas[name]!, options[name] ?? {}, prefix);
    if (field instanceof Bad)
      throw new StateError(`Field "${name}" of "${state}" ${field.reason}.`);
    return field;
  });
  for (const field of fields)
    Object.assign(field, compileResets(state, field, options[field.name]?.resetOn, fields, parent));
  checkUnique(state, fields, "param", sharedParam);
  checkUnique(state, fields, "key", (field, other) => field.key === other.key && field.key);
  return fields;
}

// The option `resetOn`, worked out into the names of the fields that reset a field.

/** What a child's definition needs of its parent's. */
interface ParentModel {
  name: string;
  fields: ServerField[];
}

type Resets = Pick<ServerField, "resetOn" | "resetOnParent">;

/** The fields that `"*"` stands for: those by which a visitor can change what the loader finds. */
function filtersIn(fields: ServerField[]): string[] {
  return fields
    .filter((field) => field.params.length && !field.shallow && !field.isPosition)
    .map((field) => field.name);
}

const NO_LIST =
  'has a `resetOn` that is neither a list of fields nor "*". Write `resetOn: ["q"]` or `resetOn: "*"`';

function describeUnknown(name: string, parent: ParentModel | undefined): string {
  const example = `${parent?.name}.${parent?.fields[0]?.name}`;
  if (parent)
    return `names "${name}" in \`resetOn\`, which is in neither its schema nor its parent's. Correct or remove it. A field of the parent is written as "${example}"`;
  const hint = `${name}`.includes(".") ? ", or give the state a `parent`" : "";
  return `names "${name}", which is not in the schema. Correct or remove it${hint}`;
}

/** The fields that reset `field`, among the state's `fields` and its parent's. */
function compileResets(
  state: string,
  field: ServerField,
  given: FieldOptions<string>["resetOn"],
  fields: ServerField[],
  parent: ParentModel | undefined,
): Resets {
  const resetOn = field.isPosition ? filtersIn(fields) : [];
  const ofParent = field.isPosition && parent ? filtersIn(parent.fields) : [];
  const names = field.isPosition ? [] : (given ?? []);
  const refuse = (fault: string): StateError =>
    new StateError(`fields.${field.name} of "${state}" ${fault}.`);
  if (!(Symbol.iterator in Object(names))) throw refuse(NO_LIST);
  for (const name of names) {
    const above = parent?.fields.find((other) => `${parent.name}.${other.name}` === name);
    if (fields.some((other) => other.name === `${name}`)) resetOn.push(name);
    else if (above) ofParent.push(above.name);
    else
      throw refuse(
        typeof given === "string" || name === "*" ? NO_LIST : describeUnknown(name, parent),
      );
  }
  return { resetOn, resetOnParent: ofParent.length ? ofParent : undefined };
}
