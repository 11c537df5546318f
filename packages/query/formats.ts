/**
 * A field's own spelling in the URL, as one parameter. Give the definition and the hook the same
 * pair.
 */
export interface Format<Value = unknown> {
  /** Reads the parameter's text, which is never empty. If it throws, the field gets its default and a problem. */
  read(text: string): Value;
  /** Writes the value as a text. The library encodes that for the URL. */
  write(value: Value): string;
}

/** The spelling of one item of a list. The parameter is repeated for each item. */
export interface ItemFormat<Item = unknown> extends Format<Item> {
  /** Marks the pair as one for single items. */
  each: true;
}

/** The custom formats that fit a field with this value. */
export type CustomFormat<Value> =
  | (Format<Value> & { each?: false })
  | (Value extends readonly (infer Item)[] ? ItemFormat<Item> : never);

export type FormatName = "comma" | "sort" | "day" | "index";

/** One column's place in a sorting, as TanStack Table has it. */
export interface SortItem {
  id: string;
  desc: boolean;
}

/** Whether a list's items share one parameter, with commas between them. */
export function isJoined(format: unknown): boolean {
  return format === "comma" || format === "sort";
}

// Routers encode a bare comma on the way, so one inside an item is escaped once more. So is the
// start of an id that would read as "descending" or as JSON.
const IN_ITEM = /,|%(?=2[5CD]|[57]B)/gi;
const AT_START = /^[-[{]/;

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

export function escapeItem(text: string): string {
  return text.replace(IN_ITEM, escapeCharacter);
}

export function unescapeItem(text: string): string {
  return text.replace(/%(2[5CD]|[57]B)/gi, decodeURIComponent);
}

export function writeSortItem({ id, desc }: SortItem): string {
  return (desc ? "-" : "") + escapeItem(`${id}`).replace(AT_START, escapeCharacter);
}

export function readSortItem(text: string): SortItem {
  const desc = text[0] === "-";
  return { id: unescapeItem(desc ? text.slice(1) : text), desc };
}
