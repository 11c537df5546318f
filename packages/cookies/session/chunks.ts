import { type Jar, MAX_LINE } from "../cookie/header.js";
import { CookieError } from "../error.js";

// A sealed text that is too long for one cookie is cut into parts. It is opened only as a whole, so a
// part that is missing, changed or out of place makes it no session.

const FIRST_PART = /^c([1-9]\d*)\.(.+)$/;

export function partName(name: string, index: number): string {
  return index ? `${name}~${index}` : name;
}

/** The names of all parts in the jar but the first, needed or not. */
export function laterParts(name: string, jar: Jar): string[] {
  const prefix = `${name}~`;
  return Object.keys(jar).filter(
    (other) => other.startsWith(prefix) && /^[1-9]\d*$/.test(other.slice(prefix.length)),
  );
}

export function joinParts(name: string, jar: Jar, most: number): string | undefined {
  const first = jar[name];
  const [, count, start] = FIRST_PART.exec(first ?? "") ?? [];
  if (!count) return first;
  if (+count < 2 || +count > most) return undefined;
  const rest = Array.from({ length: +count - 1 }, (_, index) => jar[partName(name, index + 1)]);
  return rest.every(Boolean) ? start + rest.join("") : undefined;
}

/** The values of the cookies for a sealed text. `attributes` follow each on its line. */
export function splitIntoParts(
  name: string,
  text: string,
  attributes: string,
  most: number,
): string[] {
  const roomBeside = (start: string): number => MAX_LINE - start.length - attributes.length;
  if (text.length <= roomBeside(`${name}=`)) return [text];
  const size = roomBeside(`${partName(name, most)}=c${most}.`);
  const count = Math.ceil(text.length / size);
  if (size < 1 || count > most) {
    throw new CookieError(
      "too-big",
      `Session "${name}" takes ${text.length} bytes, more than ${most} cookie(s) can hold. Store less in it, or raise \`chunks\`.`,
    );
  }
  return Array.from(
    { length: count },
    (_, index) => (index ? "" : `c${count}.`) + text.slice(index * size, (index + 1) * size),
  );
}
