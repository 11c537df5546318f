import {
  CookieError,
  inOrderOfTrial,
  isRecord,
  type Opened,
  platform,
} from "../../cookies/index.js";
import { isChosen, type Sourced, type Stored } from "../merge/layers.js";
import { NOTE } from "../merge/parent.js";
import { hasLongNumber, parseJson, parseRespelt } from "../params/json.js";
import { type ServerField, toJson } from "../schema/field.js";
import type { Model, Values } from "../schema/model.js";
import type { Definition, StateCookie } from "./state-cookie.js";

// A state's values to the JSON object in its cookie, and back.

/** What a response's cookie would hold. */
export interface Storable {
  /** The JSON of the cookie, or "" if every field is at its default. */
  json: string;
  /** The fields that are too large to be remembered. */
  leftOut: ServerField[];
}

const LONG_INTEGER = /^-?\d{16,}$/;

/**
 * How deep bigints are looked for, which is enough for a record of lists. A cookie's own depth must
 * not fill the stack.
 */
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
 * A JSON object, or `undefined`. If `exact`, members and items too large for a number are bigints, for
 * which a second parse reads them as strings.
 */
function parseObject(json: string, exact: boolean): Stored["object"] {
  let object: unknown;
  try {
    object = parseJson(json);
  } catch {
    return undefined;
  }
  if (!isRecord(object)) return undefined;
  if (!exact || !hasLongNumber(json)) return object as Stored["object"];

  const quoted = parseRespelt(json, (number) =>
    LONG_INTEGER.test(number) ? `"${number}"` : number,
  );
  return exactly(object, quoted, DEPTH) as Stored["object"];
}

function fingerprint(object: object): string {
  return JSON.stringify(object, (_key, value) => (typeof value === "bigint" ? `${value}n` : value));
}

/** Takes the note out of a cookie's object, so that `migrate` neither sees nor loses it. */
function takeNote(object: Record<string, unknown>): string | undefined {
  const note = object[NOTE];
  if (typeof note !== "string") return undefined;
  delete object[NOTE];
  return note;
}

function decode({ migrate, exact }: Model, name: string, { data, stale }: Opened): Stored {
  const object = typeof data === "string" ? parseObject(data, exact) : undefined;
  if (!object) return { fault: `Cookie "${name}" does not hold a JSON object.` };
  const note = takeNote(object);
  if (!migrate) return { object, note, stale };
  try {
    const before = fingerprint(object);
    const migrated = migrate(object) as Stored["object"];
    if (isRecord(migrated))
      return { object: migrated, note, stale, migrated: fingerprint(migrated) !== before };
  } catch {
    // A migration is written for the cookies that the app wrote, and a visitor can send any.
  }
  return { fault: `\`migrate\` threw or gave no object for cookie "${name}".` };
}

/** What the first readable text of the cookie holds, or else why none can be read. */
export async function readStored(
  definition: Definition,
  name: string,
  texts: string[] | undefined,
): Promise<Stored> {
  let fault: string | undefined;
  for (const text of inOrderOfTrial(texts)) {
    if (!text) continue;
    try {
      const stored = decode(definition, name, await definition.cookie.envelope.open(name, text));
      if (stored.object) return stored;
      fault ??= stored.fault;
    } catch (error) {
      if (!(error instanceof CookieError)) throw error;
      fault ??= error.message;
    }
  }
  return { fault };
}

function toMember(field: ServerField, values: Values): string {
  return field.label + toJson(field, values[field.index]);
}

function toObject(fields: ServerField[], values: Values, note: string): string {
  if (!fields.length) return "";
  const members = fields.map((field) => toMember(field, values));
  if (note) members.push(`"${NOTE}":"${note}"`);
  return `{${members.join()}}`;
}

/** What to store of these values. Defaults are left out. */
export function toStorable(
  definition: Definition,
  name: string,
  sourced: Sourced,
  note?: string,
  maxLine?: number,
): Storable {
  const chosen = definition.remembered.filter((field) => isChosen(definition, sourced, field));
  return fitFields(definition.cookie, name, chosen, sourced.values, note, maxLine);
}

/** What to store of the `chosen` fields. The largest give way until the line fits. */
export function fitFields(
  cookie: StateCookie,
  name: string,
  chosen: ServerField[],
  values: Values,
  note = "",
  maxLine = cookie.maxLine,
): Storable {
  const room = maxLine - name.length - 1 - cookie.overHttps.view.length;
  const fits = (bytes: number): boolean => cookie.envelope.lengthOf(bytes) <= room;
  const json = toObject(chosen, values, note);
  // No character takes more than three bytes, so a short text needs no counting.
  if (fits(json.length * 3)) return { json, leftOut: [] };

  let bytes = platform.byteLength(json);
  const leftOut = new Set<ServerField>();
  const sizes = chosen.map((field) => ({
    field,
    size: platform.byteLength(toMember(field, values)) + 1,
  }));
  for (const { field, size } of sizes.sort((a, b) => b.size - a.size)) {
    if (fits(bytes)) break;
    leftOut.add(field);
    bytes -= size;
  }
  const kept = chosen.filter((field) => !leftOut.has(field));
  return { json: toObject(kept, values, note), leftOut: [...leftOut] };
}
