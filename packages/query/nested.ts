/**
 * Where a JSON value holds dates and bigints, which it spells as strings. `members` are by key or by
 * a tuple's index, and `rest` is for all others. `null` is a part that holds none.
 */
export type Nested = "date" | "bigint" | { members?: Record<string, Nested>; rest?: Nested } | null;

export function nestedIn(nested: Nested | undefined, key: string | number): Nested | undefined {
  if (!nested || typeof nested === "string") return null;
  return Object.hasOwn(nested.members ?? {}, key) ? nested.members![key] : nested.rest;
}

/** A copy of parsed JSON in which `readLeaf` has read each date and bigint. */
export function revive(
  value: unknown,
  nested: Nested | undefined,
  readLeaf: (kind: "date" | "bigint", leaf: unknown) => unknown,
): unknown {
  if (!nested || value === null) return value;
  if (typeof nested === "string") return readLeaf(nested, value);
  if (typeof value !== "object") return value;
  const reviveMember = (member: unknown, key: string | number): unknown =>
    revive(member, nestedIn(nested, key), readLeaf);
  if (Array.isArray(value)) return value.map(reviveMember);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, reviveMember(member, key)]),
  );
}

/** JSON with each bigint as a string. */
export function writeJson(value: unknown): string {
  return JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${item}` : item));
}

/** Whether two values have the same JSON. The order of a record's keys may mean something, so it counts by default. */
export function isSameJson(a: unknown, b: unknown, inAnyOrder?: boolean): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a instanceof Date || b instanceof Date) return writeJson(a) === writeJson(b);
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  const [keys, otherKeys] = [Object.keys(a), Object.keys(b)];
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === otherKeys.length &&
    keys.every(
      (key, index) =>
        (inAnyOrder || key === otherKeys[index]) && isSameJson(first[key], second[key], inAnyOrder),
    )
  );
}
