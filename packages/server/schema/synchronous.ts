import { AsynchronousError, type Def, isZod4, type Zod } from "./zod.js";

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
