const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /^-?\d{16,}$/;

/** Deep enough for a member that is a record of lists. A cookie's own depth must not fill the stack. */
const DEPTH = 3;

function exactly(rounded: unknown, quoted: unknown, depth: number): unknown {
  if (depth && typeof rounded === "object" && rounded !== null) {
    const members = Object.entries(rounded).map(([key, value]): [string, unknown] => [
      key,
      exactly(value, (quoted as Record<string, unknown>)[key], depth - 1),
    ]);
    return Array.isArray(rounded) ? members.map(([, value]) => value) : Object.fromEntries(members);
  }
  const wasQuoted = typeof rounded === "number" && typeof quoted === "string";
  return wasQuoted && !Number.isSafeInteger(rounded) ? BigInt(quoted) : rounded;
}

/**
 * A JSON object, or `undefined`. If `exact`, members and items too large for a number are bigints.
 * `JSON.parse` on Node 20 shows a reviver no source, so a second parse reads them as strings.
 */
export function parseObject(json: string, exact: boolean): Record<string, unknown> | undefined {
  let object: Record<string, unknown>;
  try {
    object = JSON.parse(json);
  } catch {
    return undefined;
  }
  if (!isObject(object)) return undefined;
  if (!exact || !/\d{16}/.test(json)) return object;

  const quoted = JSON.parse(
    json.replace(STRING_OR_NUMBER, (token) => (LONG_INTEGER.test(token) ? `"${token}"` : token)),
  );
  return exactly(object, quoted, DEPTH) as Record<string, unknown>;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
