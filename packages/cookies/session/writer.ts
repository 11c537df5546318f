import { checkLength } from "../cookie/contents.js";
import {
  type CookieAttributes,
  deletionLine,
  lifetimeOf,
  MAX_LINE,
  twinDeletions,
  writeAttributes,
} from "../cookie/header.js";
import type { Jar } from "../cookie/jar.js";
import type { Lifetime } from "../seal/envelope.js";
import { laterParts, partName, splitIntoParts } from "./chunks.js";
import { markerLine } from "./ended.js";
import { type Settings, THIRTY_DAYS } from "./settings.js";
import type { Keep } from "./types.js";

/** What a lifetime means to the browser, and what is sealed for the server. */
function termsOf(
  keep: Keep | undefined,
  attributes: CookieAttributes,
): { attributes: CookieAttributes; lifetime?: Lifetime } {
  if (typeof keep === "number") {
    return {
      attributes: { ...attributes, expires: undefined, maxAge: keep },
      lifetime: { seconds: keep },
    };
  }
  const seconds = lifetimeOf(attributes) ?? THIRTY_DAYS;
  if (!keep) return { attributes, lifetime: attributes.maxAge ? undefined : { seconds } };
  return {
    attributes: { ...attributes, expires: undefined, maxAge: undefined },
    lifetime: { seconds, endsWithBrowser: true },
  };
}

/** Writes the lines of one request's session. */
export class Writer {
  readonly #settings: Settings;
  readonly #request: Request;
  /** The later parts that the browser has, or that an earlier answer may give it. */
  readonly #parts: Set<string>;

  constructor(settings: Settings, request: Request, jar: Jar) {
    this.#settings = settings;
    this.#request = request;
    this.#parts = new Set(laterParts(settings.name, jar));
  }

  /** Without `data`, they delete the session. */
  async dataLines(data: object | undefined, keep: Keep | undefined, id: string): Promise<string[]> {
    const { name, chunks, data: contents } = this.#settings;
    const { attributes, lifetime } = termsOf(keep, this.#settings.attributesFor(this.#request));
    if (!data || (lifetime && lifetime.seconds <= 0)) {
      return [name, ...this.#parts].map((part) => deletionLine(part, attributes));
    }
    const written = writeAttributes(name, attributes);
    const values = splitIntoParts(
      name,
      await contents.seal(name, data, lifetime, id),
      written,
      chunks,
    );
    const names = values.map((_, index) => partName(name, index));
    const unused = [...this.#parts].filter((part) => !names.includes(part));
    for (const part of names.slice(1)) this.#parts.add(part);
    return [
      ...values.map((value, index) => `${names[index]}=${value}${written}`),
      ...unused.map((part) => deletionLine(part, attributes)),
    ];
  }

  async messageLine(name: string, value: unknown, id: string): Promise<string> {
    // A message that nobody takes goes when the browser closes.
    const { attributes, lifetime } = termsOf(
      "browser",
      this.#settings.attributesFor(this.#request),
    );
    if (value === undefined || lifetime!.seconds <= 0) return deletionLine(name, attributes);
    const text = await this.#settings.messages.seal(name, value, lifetime, id);
    return checkLength(name, `${name}=${text}${writeAttributes(name, attributes)}`, MAX_LINE);
  }

  markerLine(ids: string[]): string {
    return markerLine(this.#settings.name, ids, this.#settings.attributesFor(this.#request));
  }

  /** The lines, each after the deletion of its twin. */
  withTwins(lines: string[]): string[] {
    const attributes = this.#settings.attributesFor(this.#request);
    return lines.flatMap((line) => [...twinDeletions(line.split("=")[0]!, attributes), line]);
  }
}
