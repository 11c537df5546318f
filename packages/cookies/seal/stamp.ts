// A session's stamp goes before its JSON as white space. Every JSON parser skips that, so a reader that
// knows of no stamps gets the data alone, and a rolling deploy or a rollback signs nobody out.

/** JSON's white space, as the digits of base 4. */
const DIGITS = " \t\n\r";

/** What a stamp adds to a sealed text at most, in characters: 24 digits as base64. */
export const STAMP_OVERHEAD = 32;

export function toWhiteSpace(stamp: number): string {
  return stamp.toString(4).replace(/./g, (digit) => DIGITS[+digit]!);
}

/** The number that a text's leading white space spells, if it has any. */
export function fromWhiteSpace(text: string): number | undefined {
  let number: number | undefined;
  for (const character of text) {
    const digit = DIGITS.indexOf(character);
    if (digit < 0) break;
    number = (number ?? 0) * 4 + digit;
  }
  return number;
}
