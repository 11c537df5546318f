import type { Literal, Nested } from "../../query/index.js";
import { jsonKind } from "../params/json.js";
import { choiceOf, type Kind, kinds, unionOf } from "../params/kinds.js";
import { Bad } from "../problem.js";
import {
  type Def,
  innerOf,
  isAsync,
  isZod3,
  isZod4,
  OF_ZOD_3,
  partsOf,
  RETYPED,
  type Zod,
} from "./zod.js";

/** What a field's schema says. */
export interface Shape {
  kind: Kind;
  list: boolean;
  nullable: boolean;
  /** The field has a default, or is optional. */
  omittable: boolean;
  /** The schema has checks beyond the value's type, so zod must run on each value. */
  checked: boolean;
  /** The schema has a transform, and only a run shows what type that gives. */
  transformed: boolean;
  /** The schema has a transform that no sample can try, such as one inside its JSON. */
  hasInnerTransform?: boolean;
  /** The field's numbers are whole. */
  integer: boolean;
  /** The field's values are `Date`s, or ISO texts of dates. */
  hasDates?: boolean;
  /** How many lazy schemas lie around this one. */
  depth: number;
  /** The schema begins with a step that takes text, as `z.preprocess` and `z.stringbool` do. */
  takesText?: boolean;
  /** In a list, that step is each item's, and not the whole list's. */
  itemTakesText?: boolean;
  /** The members of an object, or of a list's objects. */
  members?: string[];
  /** The schema of a list's items. */
  element?: Zod;
  /** It has a `.catch()`, which decides what a bad value becomes. */
  catches?: boolean;
  /** The value of its `.catch()`. */
  catchValue?: unknown;
}

const OMITTABLE = ["optional", "default", "prefault", "catch"];
const UNCHECKED =
  "string number boolean bigint date enum literal array optional nullable default".split(" ");
/** Only a recursive schema has more lazy ones inside each other. */
const MAX_DEPTH = 32;
const RECURSIVE = new Bad(
  "is a recursive union or list, as z.json() is, and a URL cannot tell its types apart. Put it inside a z.object()",
);
const SUPPORTED =
  "Use a string, number, boolean, bigint, enum, literal, date, object or tuple, or an array of one";

/**
 * Gives the value of a `.catch()`. One that computes it from the bad value throws here, and then
 * there is none.
 */
function catchValueOf({ catchValue }: Def): unknown {
  try {
    return catchValue?.({ issues: [], error: { issues: [] } });
  } catch {
    return undefined;
  }
}

function checkLiterals(literals: Literal[]): Bad | undefined {
  if (new Set(literals.map(String)).size < literals.length) {
    return new Bad("has two values that a URL spells alike. Remove one");
  }
  if (new Set(literals.map((literal) => typeof literal === "bigint")).size > 1) {
    return new Bad("mixes bigints with other literals. Use values of one type");
  }
}

function describeChoice(values: unknown[], shape: Shape): Bad | undefined {
  const literals = values.filter((value) => value != null) as Literal[];
  shape.nullable ||= values.includes(null);
  shape.omittable ||= values.includes(undefined);
  shape.kind = choiceOf(literals);
  return checkLiterals(literals);
}

function describePipe(from: Zod, to: Zod, shape: Shape, inList: boolean): Bad | undefined {
  if (from._zod.def.type === "transform") {
    shape.takesText = true;
    return describeInto(to, shape, inList);
  }
  const fault = describeInto(from, shape, inList);
  const isTransform = to._zod.def.type === "transform";
  shape.transformed ||= isTransform;
  if (fault || isTransform) return fault;
  const output = describe(to, false, shape.depth);
  if (output instanceof Bad) return output;
  if (output.list === shape.list && output.kind.name === shape.kind.name) {
    shape.transformed = true;
    return undefined;
  }
  // A pipe from text says what it gives, and can be read like a preprocess.
  if (shape.list || shape.kind.name !== "string") return RETYPED;
  const { kind, list, integer, members, hasDates } = output;
  Object.assign(shape, {
    kind,
    list,
    integer,
    members,
    hasDates,
    transformed: false,
    takesText: true,
  });
}

function describeList(element: Zod, shape: Shape): Bad | undefined {
  const item = describe(element, true, shape.depth);
  if (item instanceof Bad) return item;
  if (item.list || item.nullable) {
    return new Bad("is an array of arrays or nulls. Use tuples, or put it inside a z.object()");
  }
  Object.assign(shape, {
    kind: item.kind,
    list: true,
    integer: item.integer,
    members: item.members,
    hasDates: item.hasDates,
    element,
  });
  shape.checked ||= item.checked;
  shape.transformed ||= item.transformed;
  if (item.takesText && !shape.takesText)
    Object.assign(shape, { takesText: true, itemTakesText: true });
}

function describeStructures(schemas: Zod[], shape: Shape, inList: boolean): Bad | undefined {
  const json = describeJson(schemas);
  if (json instanceof Bad) return json;
  const { type, items, shape: members = {} } = schemas[0]!._zod.def;
  const isTuple = type === "tuple";
  const { nested } = json;
  shape.kind = {
    ...jsonKind({ isTuple, nested, limitsItems: inList || isTuple || !!nested }),
    holdsLists: isTuple && !kinds[items![0]?._zod.def.type as keyof typeof kinds],
  };
  shape.members = Object.keys(members);
  shape.checked = true;
  shape.hasInnerTransform ||= json.isTransformed;
}

function isObject({ _zod: { def } }: Zod, depth = 0): boolean {
  // An optional object may be absent, and so is not simply an object.
  const parts = (!def.innerType || def.type === "readonly") && partsOf(def);
  if (parts) return depth < MAX_DEPTH && parts.every((part) => isObject(part, depth + 1));
  return def.type === "object" || def.type === "record";
}

function describeUnion(all: Zod[], shape: Shape, inList: boolean): Bad | undefined {
  const isChoice = ({ _zod }: Zod): boolean => !!_zod.values && !_zod.def.in;
  const open = all.filter((option) => !isChoice(option));
  const values = all.filter(isChoice).flatMap((option) => [...option._zod.values!]);
  const fault = describeChoice(values, shape);
  const literals = shape.kind.choices!;
  if (fault) return fault;

  const areObjects = open.every((option) => isObject(option));
  if (areObjects) {
    const objectFault = describeStructures(open, shape, inList);
    if (objectFault) return objectFault;
  }
  for (const option of areObjects ? [] : open) {
    const optionFault = describeInto(option, shape, inList);
    if (optionFault) return optionFault;
  }
  const forms = open.map((option) => describe(option) as Shape);
  const isMixed = !areObjects && forms.some(({ kind }) => kind !== forms[0]!.kind);
  const hasBigint = literals.some((literal) => typeof literal === "bigint");
  if (
    isMixed ||
    (shape.list && (literals.length || open.length > 1)) ||
    (hasBigint && shape.kind !== kinds.bigint)
  ) {
    return new Bad(
      "has the type union, of types that a URL cannot tell apart. Unite literals and one scalar",
    );
  }
  shape.integer = forms.every((form) => form.integer);
  shape.kind = unionOf(literals, shape.kind);
}

function describeInto(schema: Zod, shape: Shape, inList: boolean): Bad | undefined {
  const { def, values } = schema._zod;
  if (isAsync(def)) return new Bad("has an asynchronous check. Run that check in the loader");
  shape.hasInnerTransform ||= def.type === "success";
  shape.checked ||= !!def.checks?.length || !!def.check || !UNCHECKED.includes(def.type);
  shape.omittable ||= OMITTABLE.includes(def.type);
  shape.nullable ||= def.type === "nullable";
  const formats = [schema, ...(def.checks ?? [])].map(({ _zod }) => _zod.def.format ?? "");
  shape.integer ||= formats.some((format) => format.includes("int"));
  shape.hasDates ||= [def.type, ...formats].some((name) => name === "date" || name === "datetime");
  shape.catches ||= def.type === "catch";
  shape.catchValue ??= catchValueOf(def);

  if (def.getter && ++shape.depth > MAX_DEPTH) return RECURSIVE;
  const inner = innerOf(def);
  if (inner) return describeInto(inner, shape, inList);
  if (def.in && def.out) return describePipe(def.in, def.out, shape, inList);
  if (values && def.type !== "record") return describeChoice([...values], shape);
  if (def.element) return describeList(def.element, shape);
  if (def.options) return describeUnion(def.options, shape, inList);
  if (def.type === "tuple" || isObject(schema)) return describeStructures([schema], shape, inList);

  const type = def.type === "template_literal" ? "string" : def.type;
  if (!Object.hasOwn(kinds, type)) return new Bad(`has the type ${type}. ${SUPPORTED}`);
  shape.kind = kinds[type as keyof typeof kinds];
}

/** The shape of one field's schema, or why it cannot be a field. */
export function describe(schema: unknown, inList = false, depth = 0): Shape | Bad {
  if (isZod3(schema)) return new Bad(OF_ZOD_3);
  if (!isZod4(schema)) return new Bad('is not a zod 4 schema. Import z from "zod" 4');
  const shape: Shape = {
    kind: kinds.string,
    list: false,
    nullable: false,
    omittable: false,
    checked: false,
    transformed: false,
    integer: false,
    depth,
  };
  return describeInto(schema, shape, inList) ?? shape;
}

/** What a part of a JSON field can be: as `Nested`, or "text" if it can be a string. */
type Part = "date" | "bigint" | "text" | Container | null;

interface Container {
  members?: Record<string, Part>;
  rest?: Part;
}

const TEXT_TYPES = ["string", "template_literal", "any", "unknown"];
const OTHER_TYPES = ["number", "boolean", "null", "undefined", "never", "transform"];
/** A recursive schema may build a new object at each level. */
const MAX_SCHEMAS = 1000;
const TWO_MEANINGS = new Bad(
  "holds a date or a bigint where a union also allows another type, and JSON cannot tell them apart. Give each a member of its own",
);

function isRevived(part: Part | undefined): boolean {
  if (!part || typeof part === "string") return part === "date" || part === "bigint";
  return isRevived(part.rest) || Object.values(part.members ?? {}).some(isRevived);
}

function memberOf({ members = {}, rest }: Container, key: string): Part | undefined {
  return Object.hasOwn(members, key) ? members[key] : rest;
}

/** One description for both options of a union. `undefined` is an option that lacks the part. */
function unite(a: Part | undefined, b: Part | undefined): Part | undefined {
  if (a === undefined || b === undefined || a === b) return a === undefined ? b : a;
  if (!a || !b || typeof a === "string" || typeof b === "string") {
    if (isRevived(a) || isRevived(b)) throw TWO_MEANINGS;
    return "text";
  }
  const keys = Object.keys({ ...a.members, ...b.members });
  const members = keys.map((key) => [key, unite(memberOf(a, key), memberOf(b, key))]);
  return { members: Object.fromEntries(members), rest: unite(a.rest, b.rest) };
}

function toNested(part: Part | undefined): Nested {
  if (!isRevived(part)) return null;
  if (typeof part === "string") return part as Nested;
  const rest = toNested(part!.rest);
  const members = Object.entries(part!.members ?? {})
    .map(([key, member]) => [key, toNested(member)])
    .filter(([, nested]) => nested || rest);
  return { ...(members.length && { members: Object.fromEntries(members) }), ...(rest && { rest }) };
}

/** Walks the schema of an object or a tuple. Its methods throw a `Bad`. */
class Walk {
  isTransformed = false;
  #count = 0;
  readonly #open = new Set<Zod>();
  readonly #recursive = new Set<Zod>();
  readonly #done = new Map<Zod, Part | undefined>();

  describe(schema: Zod | undefined): Part | undefined {
    if (!schema) return undefined;
    if (this.#done.has(schema)) return this.#done.get(schema);
    if (this.#open.has(schema)) this.#recursive.add(schema);
    if (this.#open.has(schema) || this.#count++ > MAX_SCHEMAS) return undefined;
    this.#open.add(schema);
    const part = this.#describeDef(schema._zod.def, schema._zod.values);
    this.#open.delete(schema);
    if ((this.#recursive.has(schema) || this.#count > MAX_SCHEMAS) && isRevived(part)) {
      throw new Bad("holds a date or a bigint in a recursive schema. Use an ISO text or a number");
    }
    this.#done.set(schema, part);
    return part;
  }

  #describeDef(def: Def, values: Set<unknown> | undefined): Part | undefined {
    const { type } = def;
    if (type === "date" || type === "bigint") return type;
    if (type === "success") throw RETYPED;
    if (TEXT_TYPES.includes(type)) return "text";
    if (OTHER_TYPES.includes(type))
      return type === "number" || type === "boolean" ? null : undefined;
    if (def.in && def.out) return this.#describePipe(def.in, def.out);
    const parts = type !== "promise" && partsOf(def);
    if (parts) return parts.map((part) => this.describe(part)).reduce(unite, undefined);
    if (type === "enum" || type === "literal") {
      const types = [...values!].filter((value) => value != null).map((value) => typeof value);
      return types
        .map((name): Part => (name === "bigint" ? name : "text"))
        .reduce(unite, undefined);
    }
    if (!["object", "record", "array", "tuple"].includes(type)) {
      throw new Bad(`holds a ${type}, which JSON cannot carry. Use an array or an object`);
    }
    const members = Object.entries(def.shape ?? def.items ?? {}).map(([key, member]) => [
      key,
      this.describe(member),
    ]);
    const rest = this.describe(def.element ?? def.rest ?? def.catchall ?? def.valueType);
    return { members: Object.fromEntries(members), rest };
  }

  #describePipe(from: Zod, to: Zod): Part | undefined {
    this.isTransformed = true;
    const [input, output] = [this.describe(from), this.describe(to)];
    if (input === "text" && isRevived(output)) throw RETYPED;
    return output ?? input;
  }
}

/** Where a JSON field holds dates and bigints, or why JSON cannot carry it. */
function describeJson(schemas: Zod[]): { nested: Nested; isTransformed: boolean } | Bad {
  const walk = new Walk();
  try {
    const part = schemas.map((schema) => walk.describe(schema)).reduce(unite, undefined);
    return { nested: toNested(part), isTransformed: walk.isTransformed };
  } catch (thrown) {
    if (thrown instanceof Bad) return thrown;
    throw thrown;
  }
}
