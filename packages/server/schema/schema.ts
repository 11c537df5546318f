import type { Literal } from "../../query/index.js";
import { StateError } from "../error.js";
import { choiceOf, type Kind, kinds } from "../params/kinds.js";
import { Bad, shorten } from "../problem.js";

// This is the only file that looks inside zod. It imports nothing of zod's, so that classic and
// mini schemas, from any copy of the package, are alike to it.

export interface Issue {
  path: PropertyKey[];
  message: string;
}

export interface Zod {
  _zod: { def: Def; values?: Set<unknown> };
  safeParse(value: unknown): { success: boolean; data?: unknown; error?: { issues: Issue[] } };
}

interface Def {
  type: string;
  checks?: Zod[];
  /** A format, such as `z.email()`, is its own check. */
  check?: string;
  fn?: object;
  innerType?: Zod;
  getter?: () => Zod;
  catchValue?: (context: object) => unknown;
  in?: Zod;
  out?: Zod;
  element?: Zod;
  options?: Zod[];
  shape?: Record<string, Zod>;
  items?: Zod[];
  rest?: Zod;
  catchall?: Zod;
  valueType?: Zod;
  left?: Zod;
  right?: Zod;
}

/** What a field's schema says. */
export interface Shape {
  kind: Kind;
  list: boolean;
  nullable: boolean;
  /** It has a default, or is optional. */
  omittable: boolean;
  /** zod has more to say about a value than its kind does. */
  checked: boolean;
  /** Only a run shows what type a transform gives. */
  transformed: boolean;
  /** The value of its `.catch()`. */
  rescue?: unknown;
}

const OMITTABLE = ["optional", "default", "prefault", "catch"];
const UNCHECKED =
  "string number boolean bigint date enum literal array optional nullable default".split(" ");
const JSON_SAFE = `string number boolean null undefined enum literal template_literal object record
  array tuple union intersection lazy any unknown never optional nullable nonoptional default prefault
  catch readonly pipe`.split(/\s+/);
const SUPPORTED =
  "Use a string, number, boolean, bigint, enum, literal or date, an array of one, or an object";

function isZod4(schema: unknown): schema is Zod {
  return typeof (schema as Zod | undefined)?._zod?.def === "object";
}

function isAsync({ checks = [] }: Def): boolean {
  return checks.some((check) => check._zod.def.fn?.constructor.name === "AsyncFunction");
}

/** The first type inside an object's schema that JSON cannot carry. */
function findUnsafeType(schema: Zod, seen = new Set<Zod>()): string | undefined {
  // A recursive schema may build a new object at each level.
  if (seen.has(schema) || seen.size > 1000) return undefined;
  seen.add(schema);
  const def = schema._zod.def;
  if (!JSON_SAFE.includes(def.type)) return def.type;
  const inner = [
    ...[def.innerType, def.getter?.(), def.element, def.rest, def.catchall, def.valueType],
    ...[def.left, def.right, def.in, def.out].filter((part) => part?._zod.def.type !== "transform"),
    ...(def.options ?? def.items ?? Object.values(def.shape ?? {})),
  ];
  for (const part of inner) {
    const unsafe = part && findUnsafeType(part, seen);
    if (unsafe) return unsafe;
  }
}

function describeChoice(values: unknown[], shape: Shape): Bad | undefined {
  const literals = values.filter((value) => value != null) as Literal[];
  shape.nullable ||= values.includes(null);
  shape.omittable ||= values.includes(undefined);
  if (new Set(literals.map(String)).size < literals.length) {
    return new Bad("has two values that a URL spells alike. Remove one");
  }
  if (new Set(literals.map((literal) => typeof literal === "bigint")).size > 1) {
    return new Bad("mixes bigints with other literals. Use values of one type");
  }
  shape.kind = choiceOf(literals);
}

function describePipe(from: Zod, to: Zod, shape: Shape): Bad | undefined {
  if (from._zod.def.type === "transform") return describeInto(to, shape);
  shape.transformed = true;
  const fault = describeInto(from, shape);
  if (fault || to._zod.def.type === "transform") return fault;
  const output = describe(to);
  if (output instanceof Bad) return output;
  if (output.list !== shape.list || output.kind.name !== shape.kind.name) return RETYPED;
}

export const RETYPED = new Bad(
  "is transformed to another type, which a link cannot bring back. Transform it in the loader",
);

function describeInto(schema: Zod, shape: Shape): Bad | undefined {
  const { def, values } = schema._zod;
  if (isAsync(def)) return new Bad("has an asynchronous check. Run that check in the loader");
  shape.checked ||= !!def.checks?.length || !!def.check || !UNCHECKED.includes(def.type);
  shape.omittable ||= OMITTABLE.includes(def.type);
  shape.nullable ||= def.type === "nullable";
  shape.rescue ??= def.catchValue?.({ issues: [], error: { issues: [] } });

  const inner = def.innerType ?? def.getter?.();
  if (inner) return describeInto(inner, shape);
  if (def.in && def.out) return describePipe(def.in, def.out, shape);
  if (values) return describeChoice([...values], shape);

  if (def.element) {
    const item = describe(def.element);
    if (item instanceof Bad) return item;
    if (item.list || item.nullable || item.kind === kinds.object) {
      return new Bad("is an array of arrays, objects or nulls. Put it inside a z.object()");
    }
    Object.assign(shape, { kind: item.kind, list: true });
    shape.checked ||= item.checked;
    shape.transformed ||= item.transformed;
    return undefined;
  }

  const options = def.options?.filter((option) => option._zod.def.type !== "null");
  if (options?.length === 1) {
    shape.nullable ||= def.options!.length > 1;
    return describeInto(options[0]!, shape);
  }
  const isObject = ({ type }: Def) => type === "object" || type === "record";
  if (isObject(def) || options?.every((option) => isObject(option._zod.def))) {
    shape.kind = kinds.object;
    const unsafe = findUnsafeType(schema);
    return unsafe
      ? new Bad(`holds a ${unsafe}, which JSON cannot carry. Make that a field of its own`)
      : undefined;
  }

  const type = def.type === "template_literal" ? "string" : def.type;
  if (!Object.hasOwn(kinds, type)) return new Bad(`has the type ${type}. ${SUPPORTED}`);
  shape.kind = kinds[type as keyof typeof kinds];
}

/** The shape of one field's schema, or why it cannot be a field. */
export function describe(schema: unknown): Shape | Bad {
  if (!isZod4(schema)) return new Bad('is not a zod 4 schema. Import z from "zod" 4');
  const shape: Shape = {
    kind: kinds.string,
    list: false,
    nullable: false,
    omittable: false,
    checked: false,
    transformed: false,
  };
  return describeInto(schema, shape) ?? shape;
}

/** The fields of a state's schema, and whether it has checks across them. */
export function openObject(name: string, schema: unknown): [Record<string, Zod>, boolean] {
  const def = isZod4(schema) ? schema._zod.def : undefined;
  if (!def?.shape) {
    const fault = def ? `is a ${def.type}` : "is not of zod 4";
    throw new StateError(`The schema of "${name}" ${fault}. Pass a z.object({ ... }) of zod 4.`);
  }
  if (isAsync(def)) {
    throw new StateError(`"${name}" has an asynchronous check. Run that check in the loader.`);
  }
  return [def.shape, !!def.checks?.length];
}

/** What `run` gives for a value that the schema refuses. */
export class Refusal extends Bad {
  readonly issues: Issue[];

  constructor(issues: Issue[]) {
    super(`is refused: ${shorten(issues[0]!.message)}`);
    this.issues = issues;
  }
}

/** The schema's output, or a `Refusal`. */
export function run(schema: Zod, value: unknown): unknown {
  try {
    const result = schema.safeParse(value);
    return result.success ? result.data : new Refusal(result.error!.issues);
  } catch (error) {
    // Such as `new URL(text)` in a refinement. Its message may hold anything.
    const isPromise = (error as object | undefined)?.constructor?.name === "$ZodAsyncError";
    const message = isPromise ? "a check is asynchronous; run it in the loader" : "a check threw";
    return new Refusal([{ path: [], message }]);
  }
}
