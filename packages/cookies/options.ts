import { CookieError } from "./error.js";

/** The number of letters to add, drop or change to get from one word to the other. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [index, letter] of [...from].entries()) {
    const next = [index + 1];
    for (let place = 0; place < to.length; place++) {
      const changed = row[place]! + Number(letter !== to[place]);
      next.push(Math.min(changed, row[place + 1]! + 1, next[place]! + 1));
    }
    row = next;
  }
  return row.at(-1)!;
}

/**
 * Describes the first unknown option, with the nearest known name. It quotes no value, which could be a
 * secret. `path` leads to these options, as in "cookie.".
 */
export function findUnknown(
  options: object | undefined,
  known: readonly string[],
  path = "",
): string | undefined {
  const name = Object.keys(options ?? {}).find((own) => !known.includes(own));
  if (name === undefined) return undefined;
  const distanceTo = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  const nearest = known.reduce((best, other) =>
    distanceTo(other) < distanceTo(best) ? other : best,
  );
  return `the unknown option \`${path}${name}\`. Did you mean \`${path}${nearest}\`?`;
}

/** Throws for an unknown option. Ignoring a misspelt `secrets` would leave a cookie unprotected. */
export function checkKnown(
  owner: string,
  options: object | undefined,
  known: readonly string[],
): void {
  const unknown = findUnknown(options, known);
  if (unknown) throw new CookieError("invalid", `${owner} has ${unknown}`);
}
