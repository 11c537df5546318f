import { type Content, checkLength } from "../cookie/contents.js";
import {
  type CookieAttributes,
  deletionLine,
  lifetimeOf,
  MAX_LINE,
  nameIn,
  PERMANENT,
  twinDeletions,
  writeAttributes,
} from "../cookie/header.js";
import type { Jar } from "../cookie/jar.js";
import type { Lifetime } from "../seal/envelope.js";
import { laterParts, partName, splitIntoParts } from "./chunks.js";
import { type Settings, THIRTY_DAYS } from "./settings.js";
import { markerName, type SignOuts } from "./sign-out.js";
import type { Keep } from "./types.js";

/** The most markers that one response deletes, since its headers must fit a proxy's buffer. */
const MAX_MARKER_DELETIONS = 4;

/** The `keep` that a cookie was written with. */
export function keepOf(
  { lifetime, issued = 0 }: Content<object>,
  { expires }: Settings,
): Keep | undefined {
  if (lifetime?.endsWithBrowser) return "browser";
  // A definition's `expires` is sealed as a lifetime too.
  const isExpiry = lifetime && expires && Math.abs(issued + lifetime.seconds - +expires / 1000) < 3;
  return isExpiry ? undefined : lifetime?.seconds;
}

export function isDueToRoll(content: Content<object>, settings: Settings): boolean {
  const keep = keepOf(content, settings);
  const lifetime = typeof keep === "number" ? keep : settings.maxAge;
  if (!settings.rolling || !lifetime || content.issued === undefined) return false;
  return Math.floor(Date.now() / 1000) - content.issued >= lifetime / 10;
}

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
export class LineWriter {
  readonly #settings: Settings;
  readonly #request: Request;
  /** The later parts that the browser has, or that an earlier answer may give it. */
  readonly #parts: Set<string>;

  constructor(settings: Settings, request: Request, jar: Jar) {
    this.#settings = settings;
    this.#request = request;
    this.#parts = new Set(laterParts(settings.name, jar));
  }

  /** Gives the lines that store the session's data. Without `data`, they delete the session. */
  async dataLines(
    data: object | undefined,
    keep: Keep | undefined,
    stamp: number,
  ): Promise<string[]> {
    const { name, chunks, data: contents } = this.#settings;
    const { attributes, lifetime } = termsOf(keep, this.#settings.attributesFor(this.#request));
    if (!data || (lifetime && lifetime.seconds <= 0)) {
      return [name, ...this.#parts].map((part) => deletionLine(part, attributes));
    }
    const written = writeAttributes(name, attributes);
    const values = splitIntoParts(
      name,
      await contents.seal(name, data, lifetime, stamp),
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

  async messageLine(name: string, value: unknown, stamp: number): Promise<string> {
    // A message that nobody takes goes when the browser closes.
    const { attributes, lifetime } = termsOf(
      "browser",
      this.#settings.attributesFor(this.#request),
    );
    if (value === undefined || lifetime!.seconds <= 0) return deletionLine(name, attributes);
    const text = await this.#settings.messages.seal(name, value, lifetime, stamp);
    return checkLength(name, `${name}=${text}${writeAttributes(name, attributes)}`, MAX_LINE);
  }

  /**
   * Gives the lines that replace several markers by the highest. That one is set again, since the
   * copy that was sent may be short-lived.
   */
  markerLines({ markers, made }: SignOuts): string[] {
    const [highest, ...lower] = made ? [made, ...markers] : markers;
    if (!made && !lower.length) return [];
    const attributes = this.#settings.attributesFor(this.#request);
    const nameOf = (number: number): string => markerName(this.#settings.name, number);
    // The marker must outlive any session that a slow answer may still bring, whatever its `keep`.
    const lasting = { ...attributes, expires: undefined, maxAge: PERMANENT };
    return [
      `${nameOf(highest!)}=1${writeAttributes(nameOf(highest!), lasting)}`,
      ...lower.slice(0, MAX_MARKER_DELETIONS).map((old) => deletionLine(nameOf(old), attributes)),
    ];
  }

  /**
   * Puts before each line the deletion of the cookie's twin without a domain, if the session has a
   * domain.
   */
  withTwins(lines: string[]): string[] {
    const attributes = this.#settings.attributesFor(this.#request);
    return lines.flatMap((line) => [...twinDeletions(nameIn(line), attributes), line]);
  }
}
