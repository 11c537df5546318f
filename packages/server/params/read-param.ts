import { Bad, StateError } from "../problem.js";
import { type Kind, kinds, whole } from "./kinds.js";

type Params = URLSearchParams | FormData;

function readParam<Result>(
  params: Params,
  name: string,
  kind: Kind,
  check?: (value: Result) => string | false,
): Result | undefined {
  const text = params.get(name);
  if (text === null) return undefined;
  const value = typeof text === "string" ? (kind.read(text) ?? kind.blank) : new Bad("is a file");
  const reason =
    value instanceof Bad ? value.reason : value !== undefined && check?.(value as Result);
  if (reason) throw new StateError(`Parameter "${name}" ${reason}.`);
  return value as Result | undefined;
}

/**
 * Reads one parameter as a boolean. It gives `undefined` if it is absent and `false` if it is
 * empty, and throws a `StateError` if it is bad.
 */
export function readBoolean(params: Params, name: string): boolean | undefined {
  return readParam(params, name, kinds.boolean);
}

/**
 * Reads one parameter as a safe integer. It gives `undefined` if it is absent or empty, and throws
 * a `StateError` if it is bad.
 */
export function readInt(params: Params, name: string): number | undefined {
  return readParam<number>(
    params,
    name,
    whole(kinds.number),
    (value) =>
      !Number.isSafeInteger(value) && "is not a whole number that JavaScript holds exactly",
  );
}

/**
 * Reads one parameter as a signed 64-bit integer. It gives `undefined` if it is absent or empty,
 * and throws a `StateError` if it is bad.
 */
export function readInt64(params: Params, name: string): bigint | undefined {
  return readParam<bigint>(
    params,
    name,
    kinds.bigint,
    (value) => BigInt.asIntN(64, value) !== value && "is outside the signed 64-bit range",
  );
}

/**
 * Reads one parameter as an unsigned 64-bit integer. It gives `undefined` if it is absent or empty,
 * and throws a `StateError` if it is bad.
 */
export function readUint64(params: Params, name: string): bigint | undefined {
  return readParam<bigint>(
    params,
    name,
    kinds.bigint,
    (value) => BigInt.asUintN(64, value) !== value && "is outside the unsigned 64-bit range",
  );
}
