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

/** A phrase for each option that is not known, such as `secret` for `secrets`. No value is in it. */
export function findUnknown(
  options: object | undefined,
  known: readonly string[],
  path = "",
): string[] {
  const unknown = Object.keys(options ?? {}).filter((name) => !known.includes(name));
  return unknown.map((name) => {
    const distanceTo = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
    const nearest = known.reduce((best, other) =>
      distanceTo(other) < distanceTo(best) ? other : best,
    );
    return `the unknown option \`${path}${name}\`. Did you mean \`${path}${nearest}\`?`;
  });
}

/** Warns of each option that would be ignored. `path` leads to these options, as in "cookie.". */
export function warnOfUnknown(
  owner: string,
  options: object | undefined,
  known: readonly string[],
  path = "",
): void {
  for (const phrase of findUnknown(options, known, path))
    console.warn(`${owner} ignores ${phrase}`);
}
