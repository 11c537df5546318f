import { MAX_JSON_DEPTH } from "../limits.js";
import { Bad, type Value } from "../problem.js";
import { readNumber, visible } from "./read-number.js";

// Every JSON text of a visitor's is parsed here, so that no later step has to mind its depth.

/** The cookie's object and a list may lie around a value, and one more level shows that it is too deep. */
const KEPT_DEPTH = MAX_JSON_DEPTH + 3;
/** A shorter text cannot be nested deeply enough to fill the stack. */
const SHORT = 512;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Drops what lies so deep that its field is refused anyway. */
function prune(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null) return;
  const members = value as Record<string, unknown>;
  for (const key of Object.keys(members)) {
    if (depth < KEPT_DEPTH) prune(members[key], depth + 1);
    else members[key] = null;
  }
}

/** Does what `JSON.parse` does, but gives nothing so deep that a walk over it could fill the stack. */
export function parseJson(json: string): Value {
  const value: Value = JSON.parse(json);
  if (json.length > SHORT) prune(value, 1);
  return value;
}

/** Whether a JSON text has so many digits in a row that a number may be rounded. */
export function hasLongNumber(json: string): boolean {
  return /\d{16}/.test(json);
}

/**
 * Parses a valid JSON text after its numbers have been respelt. `JSON.parse` on Node 20 does not show a
 * reviver how a number was written.
 */
export function parseRespelt(json: string, respell: (number: string) => string): Value {
  return parseJson(
    json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : respell(token))),
  );
}

/** Gives pasted JSON without what is invisible between its values. Its strings are texts, and stay as they are. */
function withoutInvisible(pasted: string): string {
  if (visible(pasted) === pasted) return pasted;
  return pasted.replace(/("[^"\\]*(?:\\.[^"\\]*)*"?)|\p{Cf}/gsu, "$1");
}

/** Parses a parameter. A number that would be rounded becomes `Infinity`, which no field accepts. */
export function parseTypedJson(pasted: string): Value {
  const json = withoutInvisible(pasted).trim();
  const value = parseJson(json);
  if (!hasLongNumber(json)) return value;
  const isRounded = (number: string): boolean =>
    /^-?\d{16}[\d.]*$/.test(number) && readNumber(number) instanceof Bad;
  return parseRespelt(json, (number) => (isRounded(number) ? "1e999" : number));
}
