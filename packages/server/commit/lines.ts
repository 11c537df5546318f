import { isHttps, platform, writePlainText } from "../../cookies/index.js";
import {
  type Attributes,
  attributesOf,
  type Definition,
  deletions,
  namesIn,
  type StateCookie,
} from "../cookie/state-cookie.js";
import { toStorable } from "../cookie/stored-form.js";
import { applyPatch, merge } from "../merge/merge.js";
import { checkHasOptions } from "../open/open.js";
import type { Visit } from "../open/visit.js";
import { checkCallOptions } from "../options.js";

/**
 * The Set-Cookie line of a view, before it is sealed. Its length is known already, so all that a
 * response stores and evicts is decided without waiting.
 */
export class ViewLine {
  readonly name: string;
  /** The length of the cookie's name and value, as the browser will send them back. */
  readonly pairLength: number;
  readonly length: number;
  readonly #cookie: StateCookie;
  readonly #json: string;
  readonly #attributes: string;

  constructor(cookie: StateCookie, name: string, json: string, { view }: Attributes) {
    this.name = name;
    this.pairLength = name.length + 1 + cookie.envelope.lengthOf(platform.byteLength(json));
    this.length = this.pairLength + view.length;
    this.#cookie = cookie;
    this.#json = json;
    this.#attributes = view;
  }

  /** Seals the value. `withValue` makes the line of it. */
  seal(): Promise<string> {
    return this.#cookie.envelope.seal(this.name, this.#json);
  }

  withValue(value: string): string {
    return `${this.name}=${value}${this.#attributes}`;
  }

  /** The line of a plain cookie, which a browser writes at once. */
  toString(): string {
    return this.withValue(writePlainText(this.#json));
  }
}

/** A Set-Cookie line. One that deletes a cookie or counts redirects needs no sealing, and is a text. */
export type Line = ViewLine | string;

/** The line that stores this JSON, or that deletes the cookie if every field is at its default. */
export function toLine(
  cookie: StateCookie,
  name: string,
  json: string,
  attributes: Attributes,
): Line {
  return json
    ? new ViewLine(cookie, name, json, attributes)
    : deletions(name, attributes.options)[0]!;
}

export async function sealLines(lines: Line[]): Promise<string[]> {
  const sealed: string[] = [];
  for (const line of lines)
    sealed.push(typeof line === "string" ? line : line.withValue(await line.seal()));
  return sealed;
}

/** The attributes that a state's cookies get in the answer to this visit's request. */
export function attributesFor(visit: Visit, cookie = visit.definition.cookie): Attributes {
  const { request } = visit.incoming;
  return attributesOf(cookie, !!request && isHttps(request));
}

/** A state's `toCookie`. */
export async function toCookieLine(
  definition: Definition,
  state: object,
  options: unknown,
): Promise<string> {
  const { cookie } = definition;
  checkHasOptions(definition, "toCookie", options);
  const names = await namesIn(cookie, checkCallOptions(definition, "toCookie", options).scope);
  const merged = applyPatch(definition, merge(definition, { stored: {} }), state);
  const { json } = toStorable(definition, names.cookie, merged);
  const [line] = await sealLines([toLine(cookie, names.cookie, json, cookie.overHttp)]);
  return line!;
}
