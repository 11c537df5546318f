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
}
