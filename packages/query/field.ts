/** How the text of a value is read back. A list holds the literals that are not strings. */
export type KindCode =
  | typeof STRING
  | typeof NUMBER
  | typeof BIGINT
  | typeof DATE
  | typeof JSON_TEXT
  | (number | boolean)[];

export const STRING = 0;
export const NUMBER = 1;
export const JSON_TEXT = 2;
export const BIGINT = 3;
export const DATE = 4;

/** An array of its kind. */
export const LIST = 1;
/** An empty parameter means `undefined`. */
export const OPTIONAL = 2;
/** An empty parameter means `null`. */
export const NULLABLE = 4;
/** `share: false` or `param: false` */
export const PERSONAL = 8;
/** `shallow: true` */
export const SHALLOW = 16;
/** `key: false` or `param: false`: the browser does not hand it back. */
export const FORGOTTEN = 32;
/** A boolean or a list, which a form may show as checkboxes. */
export const CHECKABLE = 64;

/** What both the server and the browser know about a field. */
export interface Field {
  name: string;
  kind: KindCode;
  flags: number;
  /** The text of the default. */
  fallback: string;
  resetOn: string[];
  /** Every parameter that is read; the first is written. Empty for `param: false`. */
  params: string[];
}

/**
 * Values by field name, each as its piece of a query string, such as `tag=a&tag=b`.
 * Equal values have equal texts, and a link is a join of them.
 */
export type Texts = Record<string, string>;

/** Whether the field belongs in every link. */
export const isShared = (field: Field): boolean => !(field.flags & PERSONAL);

/** An object with one member for each field. */
export const byName = <Value>(
  fields: Field[],
  toValue: (field: Field, index: number) => Value,
): Record<string, Value> =>
  Object.fromEntries(fields.map((field, index) => [field.name, toValue(field, index)]));
