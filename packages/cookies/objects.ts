function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Whether a value is an object of no class, as an object literal or `JSON.parse` makes it. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  // Another realm, such as Jest's, has an `Object.prototype` of its own.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a value is an object with members, of any class, and not a list, a date or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/**
 * A copy that the app is free to change. An instance of one of the app's classes stays itself. `copies` has
 * those that are made so far, so that a cycle ends.
 */
export function deepCopy<Value>(value: Value, copies?: Map<unknown, unknown>): Value {
  if (!isObject(value)) return value;
  // Most values are lists of texts, which can have no cycle.
  if (Array.isArray(value) && !value.some(isObject)) return [...value] as Value;
  if (value instanceof Date) return new Date(value) as Value;
  if (value instanceof Map || value instanceof Set) return structuredClone(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  if (copies?.has(value)) return copies.get(value) as Value;
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  const known = (copies ?? new Map()).set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = deepCopy(copy[key], known);
  return copy as Value;
}
