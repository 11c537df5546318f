import { MAX_LIST_ITEMS } from "../limits.js";
import { Bad } from "../problem.js";
import type { ServerField } from "./field.js";
import { run } from "./schema.js";

const TOO_MANY_ITEMS = new Bad(`has over ${MAX_LIST_ITEMS} items`);

/** Whether a link writes the value as `name=`, as it does an unset one. */
export function isEmpty(value: unknown): boolean {
  return value === "" || (Array.isArray(value) && !value.length);
}

/** As JSON, with bigints as bare numbers. */
export function toJson(value: unknown): string {
  if (typeof value !== "string" && typeof value !== "object") return `${value}`;
  if (Array.isArray(value) && typeof value[0] === "bigint") return `[${value}]`;
  return JSON.stringify(value);
}

export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (!Array.isArray(a) || !Array.isArray(b)) return toJson(a) === toJson(b);
  return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
}

/** A copy that the app is free to change. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  return value instanceof Date ? new Date(value) : structuredClone(value);
}

/** Leaves empty items out, and stops at the first `Bad` or at the limit. */
function mapItems<Item>(items: Item[], convert: (item: Item) => unknown): unknown[] | Bad {
  const list: unknown[] = [];
  for (const item of items) {
    const value = convert(item);
    if (value instanceof Bad) return new Bad(`has an item that ${value.reason}`);
    if (value !== undefined && value !== "" && list.push(value) > MAX_LIST_ITEMS) {
      return TOO_MANY_ITEMS;
    }
  }
  return list;
}

/** Checks the type, and gives the value as a link would bring it back. `undefined` is the default. */
export function accept(field: ServerField, value: unknown): unknown {
  const { shape, optional, nullable, initial } = field;
  if (value === undefined) return initial;
  let accepted: unknown = value;
  if (value === null) {
    if (!shape.nullable && !optional) return new Bad("is null");
  } else if (shape.list) {
    accepted = Array.isArray(value) ? mapItems(value, shape.kind.accept) : new Bad("is not a list");
  } else {
    accepted = shape.kind.accept(value);
  }
  const isUnset = value === null || ((optional || nullable) && isEmpty(accepted));
  if (!isUnset) return accepted;
  return nullable ? null : initial;
}

/** The value as the state holds it, or a `Bad`. As in zod, a default need not pass the checks. */
export function settle(field: ServerField, value: unknown): unknown {
  const input = accept(field, value);
  if (input instanceof Bad) return input;
  if (isSame(input, field.initial)) return field.initial;
  if (!field.shape.checked) return input;
  const output = run(field.schema, input);
  if (output === input || output instanceof Bad) return output;
  const accepted = accept(field, output);
  return isSame(accepted, field.initial) ? field.initial : accepted;
}

/** What the texts of a field's parameter say, or a `Bad`. Still to be settled. */
export function fromParams({ shape, optional, nullable }: ServerField, texts: string[]): unknown {
  if (shape.list) return mapItems(texts, shape.kind.read);
  const value = shape.kind.read(texts[0]!);
  return value ?? (optional || nullable ? null : shape.kind.blank);
}

/** What a member of the cookie's object says, or a `Bad`. Still to be settled. */
export function fromStored({ shape }: ServerField, stored: unknown): unknown {
  const { revive } = shape.kind;
  if (!revive) return stored;
  return shape.list && Array.isArray(stored) ? mapItems(stored, revive) : revive(stored);
}
