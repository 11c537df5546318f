import { MAX_LINE } from "../cookie/header.js";
import type { Jar } from "../cookie/jar.js";
import { CookieError } from "../error.js";
import { STAMP_OVERHEAD } from "../seal/stamp.js";

// A sealed text that is too long for one cookie is cut into parts. It is opened only as a whole, so a
// part that is missing, changed or out of place makes it no session.

const FIRST_PART = /^c([1-9]\d*)\.(.+)$/;
/**
 * The most ways of joining the parts that are tried, where a browser sends a part more than once.
 */
const MAX_JOINS = 32;

export function partName(name: string, index: number): string {
  return index ? `${name}~${index}` : name;
}

/** The names of all parts in the jar but the first, needed or not. */
export function laterParts(name: string, jar: Jar): string[] {
  const prefix = `${name}~`;
  return [...jar.keys()].filter(
    (other) => other.startsWith(prefix) && /^[1-9]\d*$/.test(other.slice(prefix.length)),
  );
}

/** The sealed texts that the jar may hold. Only opening them tells which parts belong together. */
export function joinParts(name: string, jar: Jar, most: number): string[] {
  const sent = jar.get(name) ?? [];
  if (sent.length < 2 && !sent.some((text) => FIRST_PART.test(text))) return sent;
  // A visitor can repeat any name, so each list is cut before it is multiplied by another.
  const lastOf = (texts: string[] = []): string[] => [...new Set(texts)].slice(-MAX_JOINS);
  const laterTexts = Array.from({ length: most }, (_, index) =>
    lastOf(jar.get(partName(name, index + 1))),
  );
  let texts: string[] = [];
  for (const first of lastOf(sent).reverse()) {
    const [, count = 1, start = first] = FIRST_PART.exec(first) ?? [];
    let joins = +count > most + 1 || count === "1" ? [] : [start];
    for (const parts of laterTexts.slice(0, +count - 1))
      joins = joins.flatMap((text) => parts.map((part) => text + part)).slice(-MAX_JOINS);
    texts = [...joins, ...texts];
    if (texts.length >= MAX_JOINS) break;
  }
  return texts.slice(-MAX_JOINS);
}

/**
 * The values of the cookies for a sealed text. `attributes` follow each on its line. The stamp does not
 * count against `most`, and takes one more cookie if it must.
 */
export function splitIntoParts(
  name: string,
  text: string,
  attributes: string,
  most: number,
): string[] {
  const roomBeside = (start: string): number => MAX_LINE - start.length - attributes.length;
  const whole = roomBeside(`${name}=`);
  if (text.length <= whole) return [text];
  const size = roomBeside(`${partName(name, most)}=c${most + 1}.`);
  const count = Math.ceil(text.length / size);
  if (size < 1 || text.length - STAMP_OVERHEAD > Math.max(whole, size * most)) {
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
