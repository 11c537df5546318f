import { MAX_BIGINT_DIGITS } from "../limits.js";
import { Bad } from "../problem.js";

export const TOO_MANY_DIGITS = new Bad(`has over ${MAX_BIGINT_DIGITS} digits`);

function notDecimal(text: string, expected: string): Bad {
  return new Bad(
    /^[+-]?\d[\d.]*,[\d.,]+$/.test(text)
      ? "is ambiguous: a comma can mark decimals or thousands. Write it like 1500 or 1.5"
      : `is not ${expected} in decimal digits`,
  );
}

/** `text` is trimmed. An exponent is read only in the spelling that a link has for it. */
export function readNumber(text: string): number | Bad {
  const value = Number(text);
  if (!Number.isFinite(value)) return notDecimal(text, "a number");
  if (`${value}` === text) return value;
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text)) return notDecimal(text, "a number");
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  const digits = /[1-9]\d*/.exec(text)![0];
  const isExact = digits === `${BigInt(Math.abs(value))}` || digits === `${Math.abs(value)}`;
  return isExact ? value : new Bad("is too large to be held exactly");
}

/** `text` is trimmed. The digits are counted first, because `BigInt` takes more than linear time. */
export function readBigInt(text: string): bigint | Bad {
  if (!/^[+-]?\d+$/.test(text)) return notDecimal(text, "a whole number");
  const digits = text.replace(/^[+-]?0*/, "");
  if (digits.length > MAX_BIGINT_DIGITS) return TOO_MANY_DIGITS;
  return text[0] === "-" ? -BigInt(digits) : BigInt(digits);
}
