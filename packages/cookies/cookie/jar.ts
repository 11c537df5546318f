import { CookieError } from "../error.js";
import { claimedIssue } from "../seal/sealed.js";

/**
 * A request's cookies by name, in the order sent. A name has several texts where the browser holds
 * it for several domains or paths.
 */
export type Jar = Map<string, string[]>;

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}

/**
 * Trims only spaces and tabs, as browsers do. Trimming U+00A0 too would let a name without a prefix
 * pass for a `__Host-` one.
 */
function trimBlanks(header: string, from: number, to: number): string {
  let [start, end] = [from, to];
  while (start < end && isBlank(header[start])) start++;
  while (start < end && isBlank(header[end - 1])) end--;
  return header.slice(start, end);
}

export function readJar(given: string | null | undefined): Jar {
  const header = given ?? "";
  const jar: Jar = new Map();
  // Each turn begins at an "=", so pairs without one are passed over in a single search.
  for (let equals = header.indexOf("="); equals >= 0; ) {
    const semicolon = header.indexOf(";", equals);
    const end = semicolon < 0 ? header.length : semicolon;
    const name = trimBlanks(header, header.lastIndexOf(";", equals) + 1, equals);
    const text = trimBlanks(header, equals + 1, end);
    equals = header.indexOf("=", end);
    const earlier = jar.get(name);
    if (earlier) earlier.push(text);
    else jar.set(name, [text]);
  }
  return jar;
}

/**
 * The order in which to try the texts of one name: sealed ones from the newest, then the others as
 * sent. A false time gains nothing, since its text does not open.
 */
export function inOrderOfTrial(sent: string[] = []): string[] {
  if (sent.length < 2) return sent;
  const texts = [...new Set(sent)].map((text) => ({ text, issued: claimedIssue(text) }));
  // Of two cookies that were sealed in the same second, browsers send the newer last.
  const sealed = texts.filter(({ issued }) => issued !== undefined).reverse();
  sealed.sort((a, b) => b.issued! - a.issued!);
  return [...sealed, ...texts.filter(({ issued }) => issued === undefined)].map(({ text }) => text);
}

/**
 * Tries the texts of one name until one opens. `open` refuses a text by throwing a `CookieError`, or
 * skips it by giving `undefined`. If none opens, the result has the first of those errors.
 */
export async function openFirst<Opened>(
  texts: string[] | undefined,
  open: (text: string) => Promise<Opened | undefined>,
): Promise<{ opened?: Opened; error?: CookieError }> {
  let error: CookieError | undefined;
  for (const text of inOrderOfTrial(texts)) {
    try {
      const opened = await open(text);
      if (opened) return { opened };
    } catch (thrown) {
      if (!(thrown instanceof CookieError)) throw thrown;
      error ??= thrown;
    }
  }
  return { error };
}
