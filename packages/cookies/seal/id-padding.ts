// A session's id follows its JSON as white space. Every JSON parser skips that, so a reader that knows
// of no ids gets the data alone, and a rolling deploy or a rollback signs nobody out.

/** JSON's white space, as the digits of base 4. */
const DIGITS = " \t\n\r";
const LENGTH = 24;
const PADDING = /^[ \t\n\r]{24}$/;

/** What an id adds to a sealed text at most, in characters. */
export const ID_OVERHEAD = (LENGTH * 4) / 3;

/** `id` is twelve hexadecimal digits. */
export function toPadding(id: string): string {
  const digits = Number.parseInt(id, 16).toString(4).padStart(LENGTH, "0");
  return digits.replace(/./g, (digit) => DIGITS[+digit]!);
}

export function idAfter(json: string): string | undefined {
  const padding = json.slice(-LENGTH);
  if (!PADDING.test(padding)) return undefined;
  let id = 0;
  for (const space of padding) id = id * 4 + DIGITS.indexOf(space);
  return id.toString(16).padStart(12, "0");
}
