import { CookieError, platform } from "../cookies/index.js";
import { isObject, parseObject } from "./exact-json.js";
import type { ServerField } from "./fields.js";
import type { Model, Values } from "./model.js";
import { toJson } from "./value.js";

/** What a request's cookie holds. */
export interface Stored {
  /** The raw values by key. Absent if the cookie is. */
  object?: Record<string, unknown>;
  /** Why the cookie counts as none. */
  fault?: string;
  /** `migrate` changed it. */
  migrated?: boolean;
  /** It was sealed with an old secret. */
  stale?: boolean;
}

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

function decode({ migrate }: Model, name: string, data: unknown, stale: boolean): Stored {
  const object = typeof data === "string" ? parseObject(data) : undefined;
  if (!object) return { fault: `Cookie "${name}" does not hold a JSON object.` };
  if (!migrate) return { object, stale };
  try {
    const before = fingerprint(object);
    const after = migrate(object);
    if (isObject(after)) return { object: after, stale, migrated: fingerprint(after) !== before };
  } catch {
    // A migration is written for the cookies that the app wrote, and a visitor can send any.
  }
  return { fault: `\`migrate\` threw or gave no object for cookie "${name}".` };
}

export async function readStored(model: Model, name: string, text: string): Promise<Stored> {
  try {
    const { data, stale } = await model.memory.envelope.open(name, text);
    return decode(model, name, data, stale);
  } catch (error) {
    if (error instanceof CookieError) return { fault: error.message };
    throw error;
  }
}

/** The JSON of the values that are not default. The largest give way until the line fits. */
export function toStorable({ remembered, memory }: Model, name: string, values: Values): Storable {
  const members = remembered
    .filter((field) => values[field.index] !== field.initial)
    .map((field) => ({ field, json: `${toJson(field.key)}:${toJson(values[field.index])}` }));
  const join = (kept: typeof members) =>
    kept.length ? `{${kept.map((member) => member.json).join()}}` : "";

  const room = memory.maxLine - name.length - 1 - memory.overHttps.set.length;
  const json = join(members);
  let bytes = platform.byteLength(json);
  if (memory.envelope.lengthOf(bytes) <= room) return { json, leftOut: [] };

  const leftOut = new Set<ServerField>();
  const sizes = members.map(({ field, json }) => ({ field, size: platform.byteLength(json) + 1 }));
  for (const { field, size } of sizes.sort((a, b) => b.size - a.size)) {
    if (memory.envelope.lengthOf(bytes) <= room) break;
    leftOut.add(field);
    bytes -= size;
  }
  return { json: join(members.filter(({ field }) => !leftOut.has(field))), leftOut: [...leftOut] };
}

/** The Set-Cookie line that stores the JSON, or deletes the cookie if there is none. */
export async function writeLine(
  { memory }: Model,
  name: string,
  json: string,
  https: boolean,
): Promise<string> {
  const attributes = https ? memory.overHttps : memory.overHttp;
  return json
    ? `${name}=${await memory.envelope.seal(name, json)}${attributes.set}`
    : `${name}=${attributes.delete}`;
}
