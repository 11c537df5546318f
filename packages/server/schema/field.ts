import { DEFAULT_DATE, type Field, isSameJson } from "../../query/index.js";
import { mapItems } from "../params/lists.js";
import { Bad, type Value } from "../problem.js";
import type { Preprocess } from "./preprocess.js";
import type { Shape } from "./shape.js";
import type { KeyedRecord, Spelling } from "./spelling.js";
import { RETYPED, run, type Zod } from "./zod.js";

/** A field with all that the server knows about it. */
export interface ServerField extends Field {
  /** The field's place in the schema, and in every array of values. */
  index: number;
  shape: Shape;
  schema: Zod;
  /** The value is one `Date`, or one ISO text of a date. */
  isDate: boolean;
  read: Spelling["read"];
  preprocess: Preprocess | undefined;
  record: KeyedRecord | undefined;
  /** The field has `share: false`. */
  isPersonal: boolean;
  key: string | false;
  /** The field's key and the ":" after it, as JSON spells them. */
  label: string;
  /**
   * The default. An equal value is replaced by this very one, so `===` compares with it. The app
   * gets only copies.
   */
  defaultValue: Value;
  /**
   * The schema's own default, which a request's `defaults` do not replace. It need not pass the
   * checks.
   */
  schemaDefault: Value;
  /** What stands in for a bad value: that of `.catch()`, else the default. */
  catchValue: Value;
}

const UNSTABLE = new Bad(
  "has a transform or a preprocess that changes its own result, which a link cannot bring back. Put literals or an enum behind a preprocess, or spell the field with `format`",
);

/** Whether a link writes the value as `name=`, as it does an unset one. */
export function isEmpty({ keyed }: ServerField, value: unknown): boolean {
  if (keyed && value && !(value instanceof Bad)) return !Object.keys(value).length;
  return value === "" || (Array.isArray(value) && !value.length);
}

/** Writes a field's value as the cookie's JSON holds it. */
export function toJson({ list, shape: { kind } }: ServerField, value: unknown): string {
  if (value == null) return "null";
  if (!list) return kind.toJson(value);
  let json = "";
  for (const item of value as unknown[]) json += (json && ",") + kind.toJson(item);
  return `[${json}]`;
}

/** Whether two values that `accept` has given are equal. */
export function isSame({ list, shape: { kind } }: ServerField, a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (!list) return kind.isSame(a, b);
  const [first, second] = [a as unknown[], b as unknown[]];
  return (
    first.length === second.length && first.every((item, index) => kind.isSame(item, second[index]))
  );
}

/** Whether an accepted value equals the default. zod leaves a default's keys in the order in which they were written. */
export function isDefault(field: ServerField, value: unknown): boolean {
  const { kind, defaultValue } = field;
  return kind === "json"
    ? isSameJson(defaultValue, value, true)
    : isSame(field, value, defaultValue);
}

/** Checks the type, and gives the value as a link would bring it back. `undefined` is the default. */
export function accept(field: ServerField, value: unknown): Value | Bad {
  const { shape, optional, nullable, defaultValue } = field;
  if (value === undefined) return defaultValue;
  let accepted: Value | Bad = null;
  if (value === null) {
    if (!shape.nullable && !optional) return new Bad("is null");
  } else if (shape.list) {
    accepted = Array.isArray(value) ? mapItems(value, shape.kind.accept) : new Bad("is not a list");
  } else {
    accepted = shape.kind.accept(value);
  }
  const isUnset = value === null || ((optional || nullable) && isEmpty(field, accepted));
  if (!isUnset) return accepted;
  if (optional) return undefined;
  return nullable ? null : defaultValue;
}

function check({ schema, preprocess, record }: ServerField, value: unknown): Value | Bad {
  if (record) return record.check(value);
  if (!preprocess || value == null) return run(schema, value);
  return preprocess.fromValue(value);
}

/** Accepts the schema's output, if a link would bring the same value back. */
function acceptOutput(field: ServerField, output: unknown, input?: unknown): Value | Bad {
  const { shape, defaultValue } = field;
  const accepted = accept(field, output);
  if (accepted instanceof Bad)
    return shape.transformed || shape.hasInnerTransform ? RETYPED : accepted;
  if (isDefault(field, accepted)) return defaultValue;
  if (isSame(field, accepted, input)) return accepted;
  const again = check(field, accepted);
  if (again instanceof Bad) return UNSTABLE;
  return isSame(field, accept(field, again), accepted) ? accepted : UNSTABLE;
}

/** Gives a list's preprocess a chance to drop or rename the items that its type no longer has. */
function preprocessItems(field: ServerField, value: unknown): Value | Bad {
  if (!field.list || !field.preprocess || !Array.isArray(value)) return undefined;
  const output = field.preprocess.fromValue(value);
  return output instanceof Bad ? undefined : acceptOutput(field, output);
}

/**
 * Checks a value with its schema, and gives it as the state holds it. As in zod, a default need not
 * pass the checks.
 */
export function validate(field: ServerField, value: unknown): Value | Bad {
  const input = accept(field, value);
  if (input instanceof Bad) return preprocessItems(field, value) ?? input;
  if (isDefault(field, input)) return field.defaultValue;
  if (!field.shape.checked || isSame(field, input, field.schemaDefault)) return input;
  const output = check(field, input);
  return output === input || output instanceof Bad ? output : acceptOutput(field, output, input);
}

/** What the texts of a field's parameter say, validated. `known` has passed the schema already. */
export function fromParams(
  field: ServerField,
  { texts, keys }: { texts: string[]; keys?: string[] },
  known: Value,
): Value | Bad {
  const { preprocess, format, optional, nullable, shape } = field;
  if (field.isDate && texts[0] === DEFAULT_DATE) return field.defaultValue;
  const words = preprocess && !format ? texts.filter(Boolean) : [];
  if (words.length) {
    const output = preprocess!.fromText(words);
    return output instanceof Bad ? output : acceptOutput(field, output);
  }
  const value = field.read(texts, keys) ?? (optional || nullable ? null : shape.kind.blank);
  // A value that the cookie has given already needs no second check. A full link repeats most of
  // the cookie.
  return value instanceof Bad || value === known ? value : validate(field, value);
}

/** What a member of the cookie's object says, or a `Bad`. It has yet to be validated. */
export function fromStored({ shape }: ServerField, stored: Value): Value | Bad {
  const { revive } = shape.kind;
  if (!revive) return stored;
  return shape.list && Array.isArray(stored) ? mapItems(stored, revive) : revive(stored);
}
