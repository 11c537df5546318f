import { AsynchronousError, type Def, isZod4, type Zod } from "./zod.js";

// When an app's check or transform gives a promise, zod gives up and leaves that promise behind. If it
// then rejects, Node ends the process. So a state runs a copy of its schema, in which no promise gets
// as far as zod.

type Step = (...args: unknown[]) => unknown;

function refusingPromises(step: Step): Step {
  return (...args) => {
    const result = step(...args);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    throw new AsynchronousError();
  };
}

function copyCheck(check: Zod): Zod {
  const internals = check._zod as Zod["_zod"] & { check: Step };
  if (internals.def.check !== "custom") return check;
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
  ...["keyType", "valueType", "left", "right"],
] as (keyof Def)[];

/** A schema that does the same as the given one, but throws where that would meet a promise. */
export function toSynchronous<Schema>(schema: Schema, copies = new Map<Zod, Zod>()): Schema {
  if (Array.isArray(schema)) return schema.map((part) => toSynchronous(part, copies)) as Schema;
  if (!isZod4(schema)) return schema;
  if (copies.has(schema)) return copies.get(schema) as Schema;
  const { def, constr } = schema._zod;
  const { checks, transform, shape, getter } = def;
  const changes: Record<string, unknown> = {};
  for (const name of PARTS) if (def[name]) changes[name] = toSynchronous(def[name], copies);
  if (checks) changes.checks = checks.map(copyCheck);
  if (transform) changes.transform = refusingPromises(transform as Step);
  if (shape) changes.shape = copyShape(shape, copies);
  if (getter) {
    changes.getter = () => toSynchronous(getter(), copies);
    changes._cachedInner = undefined;
  }
  // The descriptors keep a default that is computed anew for each value.
  const own = Object.defineProperties({} as Def, {
    ...Object.getOwnPropertyDescriptors(def),
    ...Object.getOwnPropertyDescriptors(changes),
  });
  const copy = new constr(own);
  copies.set(schema, copy);
  return copy as Schema;
}
