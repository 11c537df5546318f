import type { Format, FormatName } from "./formats.js";
import type { Nested } from "./nested.js";

/** How the text of one value is read back. Booleans and objects are `json`. */
export type KindName = "string" | "number" | "json" | "bigint" | "date";

export type Literal = string | number | boolean | bigint;

/** What a key of a record holds: one value, a list, or whichever fits the number of values. */
export type Keyed = "one" | "list" | "either";

/** What both the server and the browser know about a field. */
export interface Field {
  name: string;
  kind: KindName;
  /** Values that are read before the kind is asked, such as `"all"` beside a number. */
  literals: Literal[];
  /** Where a JSON value holds dates and bigints. */
  nested?: Nested;
  format?: FormatName | "custom";
  /**
   * The functions of a custom format. They cannot travel in loader data, so the hook is given its
   * own.
   */
  pair?: Format;
  /** The custom format spells one item of the list. */
  each?: boolean;
  /** The value is an array, whose items are of the field's kind. */
  list: boolean;
  /** A record, each key of which is a parameter. Its `params` have a `*` in the key's place. */
  keyed?: Keyed;
  /** An empty parameter means `undefined`. */
  optional: boolean;
  /** An empty parameter means `null`. */
  nullable: boolean;
  /** The field belongs in every link. Otherwise it is personal, or only server code changes it. */
  shared: boolean;
  /** The loader does not depend on the field. */
  shallow: boolean;
  /** A change to the field adds no history entry. */
  replace?: boolean;
  /**
   * The browser may hand the field to the server in the inbox: it is remembered, and has a
   * parameter.
   */
  inInbox: boolean;
  /** A boolean or a list, which a form may show as checkboxes. */
  checkable: boolean;
  /**
   * The default is this request's own, and the next reader's may differ, so links never leave the
   * field out.
   */
  spelled?: boolean;
  /**
   * A request's default for a date, such as today, serialized. That moves on, so `serializedDefault` is then
   * `name=default`, and links never spell this.
   */
  today?: string;
  /** The default, serialized. */
  serializedDefault: string;
  /** The fields of the same state whose change resets this one. */
  resetOn: string[];
  /** The same among the parent's fields. It is absent if there is none. */
  resetOnParent?: string[];
  /** The field has `resetOn: "*"`. It is a place in a list, such as a page, and no filter. */
  isPosition?: boolean;
  /** Every parameter that is read; the first is written. Empty for `param: false`. */
  params: string[];
  /** The written parameter and its `=`, as a link spells them. */
  prefix: string;
}

/**
 * Values by field, each as its piece of a query string, such as `tag=a&tag=b`.
 * Equal values are serialized alike, and a link is a join of them.
 */
export type Serialized = Record<string, string>;

/** An object with one member for each field. */
export function byName<Own extends Field, Value>(
  fields: Own[],
  toValue: (field: Own, index: number) => Value,
): Record<string, Value> {
  return Object.fromEntries(fields.map((field, index) => [field.name, toValue(field, index)]));
}

export function findByName<Named extends { name: string }>(
  list: Named[],
  name: string,
): Named | undefined {
  return list.find((item) => item.name === name);
}
