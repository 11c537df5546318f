import { parse } from "cookie";
import { CookieError } from "../error.js";
import { claimedIssue } from "../seal/sealed.js";

/**
 * A request's cookies by name, in the order sent. A name has several texts where the browser holds
 * it for several domains or paths.
 */
export type Jar = Map<string, string[]>;

/** Each format decodes its own text, so none is percent-decoded here. */
const AS_SENT = { decode: (text: string): string => text };

/** Reads a Cookie header. Most of it is other code's, so a pair that lacks the text `wanted` is skipped. */
export function readJar(header: string | null | undefined, wanted = ""): Jar {
  const jar: Jar = new Map();
  // `parse` keeps only the first text of a name, so it gets one pair at a time.
  for (const pair of header?.split(";") ?? []) {
    if (!pair.includes(wanted)) continue;
    const parsed = parse(pair, AS_SENT);
    for (const name of Object.keys(parsed)) {
      const earlier = jar.get(name);
      if (earlier) earlier.push(parsed[name]!);
      else jar.set(name, [parsed[name]!]);
    }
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
