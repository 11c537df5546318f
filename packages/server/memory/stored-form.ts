import {
  type Awaitable,
  after,
  CookieError,
  inOrderOfTrial,
  type Opened,
  platform,
} from "../../cookies/index.js";
import type { Stored } from "../merge/layers.js";
import type { ServerField } from "../schema/field.js";
import type { Model, Values } from "../schema/model.js";
import { toJson } from "../schema/value.js";
import { isObject, parseObject } from "./exact-json.js";
import type { Memory, RememberedModel } from "./memory.js";

/** What a response's cookie would hold. */
export interface Storable {
  /** "" if every field is at its default. */
  json: string;
  /** The fields that had to give way. */
  leftOut: ServerField[];
}

function fingerprint(object: object): string {
  return JSON.stringify(object, (_key, value) => (typeof value === "bigint" ? `${value}n` : value));
}

function decode({ migrate, exact }: Model, name: string, { data, stale }: Opened): Stored {
  const object = typeof data === "string" ? parseObject(data, exact) : undefined;
  if (!object) return { fault: `Cookie "${name}" does not hold a JSON object.` };
  if (!migrate) return { object, stale };
  try {
    const before = fingerprint(object);
    const migrated = migrate(object);
    if (isObject(migrated))
      return { object: migrated, stale, migrated: fingerprint(migrated) !== before };
  } catch {
    // A migration is written for the cookies that the app wrote, and a visitor can send any.
  }
  return { fault: `\`migrate\` threw or gave no object for cookie "${name}".` };
}

function toFault(error: unknown): Stored {
  if (error instanceof CookieError) return { fault: error.message };
  throw error;
}

function readText(model: RememberedModel, name: string, text: string): Awaitable<Stored> {
  try {
    const stored = after(model.memory.envelope.open(name, text), (opened) =>
      decode(model, name, opened),
    );
    return stored instanceof Promise ? stored.catch(toFault) : stored;
  } catch (error) {
    return toFault(error);
  }
}

/** The first of the cookie's texts that can be read, else the fault of the last. */
export function readStored(
  model: RememberedModel,
  name: string,
  sent: string[] | undefined,
): Awaitable<Stored> {
  const texts = inOrderOfTrial(sent);
  const readFrom = (index: number): Awaitable<Stored> =>
    after(texts[index] ? readText(model, name, texts[index]) : {}, (stored) =>
      stored.object || index + 1 >= texts.length ? stored : readFrom(index + 1),
    );
  return readFrom(0);
}

function toMember(field: ServerField, values: Values): string {
  return field.label + toJson(field, values[field.index]);
}

/** The JSON of the values that are not default. */
function toObject(fields: ServerField[], values: Values): string {
  let json = "";
  for (const field of fields) {
    if (values[field.index] !== field.initial) json += (json ? "," : "{") + toMember(field, values);
  }
  return json && `${json}}`;
}

/** What to store of these values. The largest give way until the line fits. */
export function toStorable(
  { remembered, memory }: RememberedModel,
  name: string,
  values: Values,
  maxLine = memory.maxLine,
): Storable {
  const room = maxLine - name.length - 1 - memory.overHttps.set.length;
  const fits = (bytes: number) => memory.envelope.lengthOf(bytes) <= room;
  const json = toObject(remembered, values);
  // No character takes more than three bytes, so a short text needs no counting.
  if (fits(json.length * 3)) return { json, leftOut: [] };

  let bytes = platform.byteLength(json);
  const leftOut = new Set<ServerField>();
  const sizes = remembered
    .filter((field) => values[field.index] !== field.initial)
    .map((field) => ({ field, size: platform.byteLength(toMember(field, values)) + 1 }));
  for (const { field, size } of sizes.sort((a, b) => b.size - a.size)) {
    if (fits(bytes)) break;
    leftOut.add(field);
    bytes -= size;
  }
  const kept = remembered.filter((field) => !leftOut.has(field));
  return { json: toObject(kept, values), leftOut: [...leftOut] };
}

export function lineLength(memory: Memory, name: string, json: string): number {
  const value = memory.envelope.lengthOf(platform.byteLength(json));
  return name.length + 1 + value + memory.overHttps.set.length;
}

function deletion(memory: Memory, name: string, https: boolean): string {
  return `${name}=${(https ? memory.overHttps : memory.overHttp).delete}`;
}

/** If the cookie has a domain, the line that deletes its twin without one. It goes before a write. */
export function twinDeletions(memory: Memory, name: string, https: boolean): string[] {
  const { deleteTwin } = https ? memory.overHttps : memory.overHttp;
  return deleteTwin ? [`${name}=${deleteTwin}`] : [];
}

/** The lines that delete a cookie and its twin. */
export function deletions(memory: Memory, name: string, https: boolean): string[] {
  return [deletion(memory, name, https), ...twinDeletions(memory, name, https)];
}

/** The Set-Cookie line that stores the JSON, or deletes the cookie if there is none. */
export function writeLine(
  memory: Memory,
  name: string,
  json: string,
  https: boolean,
): Awaitable<string> {
  if (!json) return deletion(memory, name, https);
  const { set } = https ? memory.overHttps : memory.overHttp;
  return after(memory.envelope.seal(name, json), (text) => `${name}=${text}${set}`);
}
