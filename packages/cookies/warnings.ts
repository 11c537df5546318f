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
 * Gives a phrase for each unknown option, with the nearest known name. It quotes no value, which
 * could be a secret.
 */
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

export function isDevelopment(): boolean {
  try {
    return process.env.NODE_ENV !== "production";
  } catch {
    return false;
  }
}

/** The warnings of one definition. Each is logged once, however many requests cause it. */
export class Warnings {
  readonly #owner: string;
  readonly #logged = new Set<string>();

  /** `owner` is the subject of each sentence, such as `The session "auth"`. */
  constructor(owner: string) {
    this.#owner = owner;
  }

  once(predicate: string): void {
    if (this.#logged.has(predicate)) return;
    this.#logged.add(predicate);
    console.warn(`${this.#owner} ${predicate}`);
  }

  inDevelopment(predicate: string): void {
    if (isDevelopment()) this.once(predicate);
  }

  /** Warns of each option that would be ignored. `path` leads to these options, as in "cookie.". */
  ofUnknown(options: object | undefined, known: readonly string[], path = ""): void {
    for (const phrase of findUnknown(options, known, path)) this.once(`ignores ${phrase}`);
  }
}
