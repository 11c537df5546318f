import { claimedIssue } from "../seal/sealed.js";

/**
 * A request's cookies by name, in the order sent. A name has several texts where the browser holds
 * it for several domains or paths.
 */
export type Jar = Map<string, string[]>;

export function readJar(header: string | null | undefined): Jar {
  const jar: Jar = new Map();
  for (const pair of header ? header.split(";") : []) {
    const equals = pair.indexOf("=");
    if (equals < 0) continue;
    const name = pair.slice(0, equals).trim();
    const text = pair.slice(equals + 1).trim();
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
export function inOrderOfTrial(texts: string[] = []): string[] {
  if (texts.length < 2) return texts;
  // Of two from one second, browsers send the newer last.
  const sealed = texts.filter((text) => claimedIssue(text) !== undefined).reverse();
  sealed.sort((a, b) => claimedIssue(b)! - claimedIssue(a)!);
  return [...sealed, ...texts.filter((text) => claimedIssue(text) === undefined)];
}
