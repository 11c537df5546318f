import { MAX_BIGINT_DIGITS } from "../limits.js";
import { Bad } from "../problem.js";

export const TOO_MANY_DIGITS = new Bad(`has over ${MAX_BIGINT_DIGITS} digits`);

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const COMMA_BEFORE_THREE = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const POINT_BEFORE_THREE = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+$/;
/** Digits that are grouped in threes, or in India's twos before the last three. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([ ,.'])(?:(?:\d{3}\2)*|(?:\d\d\2)+)\d{3})(?:([.,])(\d+))?$/;
/**
 * This is longer than any number within the limits, so the patterns need not look at a longer text.
 */
const MAX_TYPED_LENGTH = 400;

/** What a spreadsheet puts between its cells and its rows. */
export const BETWEEN_CELLS = /[\t-\r\u0085\u2028\u2029]+/;

const DIGIT = /\p{Nd}/u;

/** Unicode has each script's ten digits in a row, from zero on. Some of those rows follow each other. */
function toAsciiDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let zero = code;
  while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
  return `${(code - zero) % 10}`;
}

/** Drops the invisible characters that come along with copied text, such as marks of the writing direction. */
export function visible(text: string): string {
  return text.replace(/\p{Cf}/gu, "");
}

/**
 * Gives a text with the digits of every script, and full-width letters and signs, as ASCII. Every kind of
 * space, comma, minus and apostrophe becomes one.
 */
export function toAscii(text: string): string {
  return visible(text)
    .replace(/[！-～]/g, (character) => character.normalize("NFKC"))
    .replace(/[^\P{Nd}0-9]/gu, toAsciiDigit)
    .replaceAll("\u066b", ".") // The Arabic decimal separator.
    .replaceAll("\u066c", "'") // The Arabic thousands separator.
    .replaceAll("\u060c", ",") // The Arabic comma.
    .replace(/\p{Zs}/gu, " ")
    .replace(/[−–‐‑]/g, "-")
    .replace(/[’ʼ]/g, "'");
}

/**
 * Rewrites a number as people type it into plain decimal. A text that is no number comes back as it
 * is.
 */
function toDecimal(typed: string): string | Bad {
  if (typed.length > MAX_TYPED_LENGTH) return typed;
  if (BETWEEN_CELLS.test(typed))
    return new Bad("is not one number: it has a tab or a line break inside");
  const text = toAscii(typed);
  if (COMMA_BEFORE_THREE.test(text)) {
    const meanings = `${text.replace(",", "")} or ${text.replace(",", ".")}`;
    return new Bad(`is ambiguous: a comma can mark thousands or decimals. Write ${meanings}`);
  }
  if (DECIMAL.test(text)) return text;
  if (DECIMAL_COMMA.test(text)) return text.replace(",", ".");
  const [, whole, separator, point, fraction] = GROUPED.exec(text) ?? [];
  if (!whole || point === separator) return text;
  return whole.replaceAll(separator!, "") + (fraction ? `.${fraction}` : "");
}

/**
 * Refuses `25.000` for a whole number. No link spells one like that, and much of the world means
 * 25000 by it.
 */
export function refusePoint(typed: string): Bad | undefined {
  if (typed.length < 5 || typed.length > MAX_TYPED_LENGTH) return undefined;
  const text = toAscii(typed).trim();
  if (!POINT_BEFORE_THREE.test(text)) return undefined;
  const meanings = `${text.replace(".", "")} or ${Number(text)}`;
  return new Bad(`is ambiguous: a point can mark thousands or decimals. It may be ${meanings}`);
}

/**
 * Reads a trimmed text as a number. An exponent is read only in the spelling that a link has for
 * it.
 */
export function readNumber(typed: string): number | Bad {
  const usual = Number(typed);
  if (Number.isFinite(usual) && `${usual}` === typed) return usual;
  const text = toDecimal(typed);
  if (text instanceof Bad) return text;
  const value = Number(text);
  if (!Number.isFinite(value) || !DECIMAL.test(text)) {
    return new Bad("is not a number in decimal digits");
  }
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  const digits = /[1-9]\d*/.exec(text)![0];
  const isExact = digits === `${BigInt(Math.abs(value))}` || digits === `${Math.abs(value)}`;
  return isExact ? value : new Bad("is too large to be held exactly");
}

/**
 * Reads a trimmed text as a bigint. The digits are counted first, because `BigInt` takes more than
 * linear time.
 */
export function readBigInt(typed: string): bigint | Bad {
  const whole = /^[+-]?\d+$/;
  const text = whole.test(typed) ? typed : (refusePoint(typed) ?? toDecimal(typed));
  if (text instanceof Bad) return text;
  if (!whole.test(text)) return new Bad("is not a whole number in decimal digits");
  const digits = text.replace(/^[+-]?0*/, "");
  if (digits.length > MAX_BIGINT_DIGITS) return TOO_MANY_DIGITS;
  return text[0] === "-" ? -BigInt(digits) : BigInt(digits);
}
