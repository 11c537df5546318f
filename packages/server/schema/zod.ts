import { Bad, StateError, shorten, type Value } from "../problem.js";

// Only this folder looks inside zod. It imports nothing of zod's, so that classic and mini schemas,
// from any copy of the package, are alike to it.

interface Issue {
  path: PropertyKey[];
  message: string;
}

export interface Zod {
  _zod: {
    def: Def;
    values?: Set<unknown>;
    optout?: string;
    traits: Set<string>;
    constr: new (def: Def) => Zod;
    /** Checks the type and the parts of a value. The schema's own checks run after it. */
    parse(payload: object): object;
  };
  safeParse(value: unknown): { success: boolean; data?: Value; error?: { issues: Issue[] } };
}

export interface Def {
  type: string;
  checks?: Zod[];
  /** A format, such as `z.email()`, is its own check. */
  check?: string;
  fn?: object;
  format?: string;
  /** A codec's function from `in` to `out`. */
  transform?: unknown;
  innerType?: Zod;
  getter?: () => Zod;
  /** A getter, which calls a default that is a function. */
  defaultValue?: Value;
  catchValue?: (context: object) => unknown;
  in?: Zod;
  out?: Zod;
  element?: Zod;
  options?: Zod[];
  shape?: Record<string, Zod>;
  items?: Zod[];
  rest?: Zod;
  catchall?: Zod;
  keyType?: Zod;
  valueType?: Zod;
  left?: Zod;
  right?: Zod;
}

export function isZod4(schema: unknown): schema is Zod {
  return typeof (schema as Zod | undefined)?._zod?.def === "object";
}

/** The schemas that a wrapper, a union or an intersection stands for. Any other schema has none. */
export function partsOf(def: Def): Zod[] | undefined {
  const inner = innerOf(def);
  return inner ? [inner] : (def.options ?? (def.left && [def.left, def.right!]));
}

/** The schema inside a wrapper, such as `.optional()` or `z.lazy()`. */
export function innerOf(def: Def): Zod | undefined {
  return def.innerType ?? def.getter?.();
}

export const OF_ZOD_3 =
  'is of zod 3, and needs to be of zod 4. With zod 3.25, import { z } from "zod/v4" for this schema; the rest of the app can stay as it is';

export function isZod3(schema: unknown): boolean {
  return !isZod4(schema) && typeof Object(schema)._def?.typeName === "string";
}

export function isAsync({ fn, checks = [] }: Def): boolean {
  return fn?.constructor.name === "AsyncFunction" || checks.some(({ _zod }) => isAsync(_zod.def));
}

export const RETYPED = new Bad(
  "has a transform to another type, which a link cannot bring back. Give the field the resulting type, and spell it with `format`",
);

/** Throws unless a schema can be a state's. */
export function checkObject(name: string, schema: unknown): asserts schema is Zod {
  if (isZod3(schema)) throw new StateError(`The schema of "${name}" ${OF_ZOD_3}.`);
  const def = isZod4(schema) ? schema._zod.def : undefined;
  if (!def?.shape) {
    const fault = def ? `is a ${def.type}` : "is not of zod 4";
    throw new StateError(`The schema of "${name}" ${fault}. Pass a z.object({ ... }) of zod 4.`);
  }
  if (isAsync(def)) {
    throw new StateError(`"${name}" has an asynchronous check. Run that check in the loader.`);
  }
  if (def.catchall && def.catchall._zod.def.type !== "never") {
    console.warn(
      `The schema of "${name}" allows unknown keys, but a state reads only its fields. To collect parameters, add a z.record() field with \`param: "cf_*"\`.`,
    );
  }
}

/**
 * A schema that runs an object's own checks, and passes its members to them as they are. The members
 * have been through their fields' schemas already, and `z.stringbool()` would refuse its own output.
 */
export function checksAcross({ _zod: { def, constr } }: Zod): Zod | undefined {
  if (!def.checks?.length) return undefined;
  // zod's compiler goes by the type, and its parser by `parse`.
  const across = new constr({ ...def, type: "unknown", shape: {} });
  across._zod.parse = (payload) => payload;
  return across;
}

function isExactOptional({ _zod: { def, traits } }: Zod): boolean {
  const inner = innerOf(def) ?? def.in;
  return traits.has("$ZodExactOptional") || (!!inner && isExactOptional(inner));
}

/** Whether a schema has a value of its own for an absent member. */
export function hasDefault({ _zod: { def } }: Zod): boolean {
  const parts = partsOf(def) ?? (def.in ? [def.in] : []);
  return ["default", "prefault", "catch"].includes(def.type) || parts.some(hasDefault);
}

/** What a field is now, when nothing gives it a value. */
export function runWithout(field: Zod): Value | Refusal {
  // z.exactOptional() takes an absent member. It hands `undefined` on, to be refused or even coerced.
  if (isExactOptional(field) && !hasDefault(field)) return undefined;
  const output = run(field, undefined);
  return output instanceof Refusal && field._zod.optout === "optional" ? undefined : output;
}

/** What `run` gives for a value that the schema refuses. */
export class Refusal extends Bad {
  readonly issues: Issue[];

  constructor(issues: Issue[]) {
    super(`is refused: ${shorten(issues[0]!.message)}`);
    this.issues = issues;
  }
}

/** What a check or a transform throws in place of giving a promise. */
class AsynchronousError extends Error {}

export const ASYNCHRONOUS = new Refusal([
  { path: [], message: "a check is asynchronous; run it in the loader" },
]);
const THREW = new Refusal([{ path: [], message: "a check threw" }]);

/** The schema's output, or a `Refusal`. */
export function run(schema: Zod, value: unknown): Value | Refusal {
  try {
    const result = schema.safeParse(value);
    return result.success ? result.data : new Refusal(result.error!.issues);
  } catch (error) {
    // A check may throw, as `new URL(text)` does in a refinement. Its message may hold anything, so
    // it is left out.
    return error instanceof AsynchronousError ? ASYNCHRONOUS : THREW;
  }
}

// When an app's check or transform gives a promise, zod gives up and leaves that promise behind. If it
// then rejects, Node ends the process. So a state runs a copy of its schema, in which no promise gets
// as far as zod.

type Step = (...args: never[]) => unknown;

/** A function that does the same as the app's, but throws in place of giving a promise. */
export function refusingPromises<Own extends Step>(step: Own): Own {
  function guarded(this: unknown, ...args: never[]): unknown {
    const result = step.apply(this, args);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    throw new AsynchronousError();
  }
  // An `async` function is still known as one, and so is refused at definition.
  return Object.setPrototypeOf(guarded, Object.getPrototypeOf(step));
}

function copyCheck(check: Zod, copies: Map<Zod, Zod>): Zod {
  const internals = check._zod as Zod["_zod"] & { check: Step };
  // Only a `.superRefine()` or a `.check()` has its function on the check itself, and not in the definition.
  if (internals.def.check !== "custom" || internals.def.fn) return toSynchronous(check, copies);
  const own = Object.create(internals, { check: { value: refusingPromises(internals.check) } });
  return Object.create(check, { _zod: { value: own } });
}

/** An object's members are copied when they are first read, since one may be the object itself. */
function copyShape(shape: Record<string, Zod>, copies: Map<Zod, Zod>): Record<string, Zod> {
  const members = Object.keys(shape).map((name) => [
    name,
    { enumerable: true, configurable: true, get: () => toSynchronous(shape[name], copies) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(members));
}

/** The members of a schema's definition that hold another schema, or a list of them. */
const PARTS = [
  ...["innerType", "in", "out", "element", "options", "items", "rest", "catchall"],
  ...["keyType", "valueType", "left", "right", "schema"],
] as (keyof Def)[];

/** The members that hold a function of the app's. */
const STEPS = ["fn", "tx", "transform", "catchValue"] as (keyof Def)[];

/** A schema that does the same as the given one, but throws where that would meet a promise. */
export function toSynchronous<Schema>(schema: Schema, copies = new Map<Zod, Zod>()): Schema {
  if (Array.isArray(schema)) return schema.map((part) => toSynchronous(part, copies)) as Schema;
  if (!isZod4(schema)) return schema;
  if (copies.has(schema)) return copies.get(schema) as Schema;
  const { def, constr } = schema._zod;
  const { checks, shape, getter, keyType } = def;
  const changes: Record<string, unknown> = {};
  for (const name of PARTS) if (def[name]) changes[name] = toSynchronous(def[name], copies);
  for (const name of STEPS) if (def[name]) changes[name] = refusingPromises(def[name] as Step);
  if (checks) changes.checks = checks.map((check) => copyCheck(check, copies));
  // Before zod 4.5, `z.partialRecord` clears the values of its keys, which a copy would work out again.
  const keys = (changes.keyType as Zod | undefined)?._zod;
  if (keys?.values && !keyType!._zod.values) keys.values = undefined;
  if (shape) changes.shape = copyShape(shape, copies);
  if (getter) {
    changes.getter = () => toSynchronous(getter(), copies);
    changes._cachedInner = undefined;
  }
  // What holds nothing of the app's needs no copy.
  if (!Object.keys(changes).length) return schema;
  // The descriptors keep a default that is computed anew for each value.
  const own = Object.defineProperties({} as Def, {
    ...Object.getOwnPropertyDescriptors(def),
    ...Object.getOwnPropertyDescriptors(changes),
  });
  const copy = new constr(own);
  copies.set(schema, copy);
  return copy as Schema;
}
