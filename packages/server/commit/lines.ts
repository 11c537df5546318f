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
import { checkCallOptions, scopeIn } from "../options.js";
import { StateError } from "../problem.js";

/** A slot's name, and the label of the scope that takes it. */
interface Slot {
  name: string;
  label: string;
}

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
  /** The name that the value is sealed under, which in a slot is still that of its scope's own cookie. */
  readonly #sealedAs: string;
  readonly #label: string;

  constructor(cookie: StateCookie, name: string, json: string, { view }: Attributes, slot?: Slot) {
    this.name = slot?.name ?? name;
    this.#sealedAs = name;
    this.#label = slot?.label ?? "";
    const valueLength = this.#label.length + cookie.envelope.lengthOf(platform.byteLength(json));
    this.pairLength = this.name.length + 1 + valueLength;
    this.length = this.pairLength + view.length;
    this.#cookie = cookie;
    this.#json = json;
    this.#attributes = view;
  }

  /** Seals the value. `withValue` makes the line of it. */
  seal(): Promise<string> {
    return this.#cookie.envelope.seal(this.#sealedAs, this.#json);
  }

  withValue(value: string): string {
    return `${this.name}=${this.#label}${value}${this.#attributes}`;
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
  const scope = scopeIn(checkCallOptions(definition, "toCookie", options));
  if (scope === undefined) {
    throw new StateError(
      `toCookie() of "${definition.name}" got a \`scope\` without a value. Pass an id, or null for no scope.`,
    );
  }
  const names = await namesIn(cookie, scope);
  const merged = applyPatch(definition, merge(definition, { stored: {} }), state);
  const { json } = toStorable(definition, names.cookie, merged);
  const [line] = await sealLines([toLine(cookie, names.cookie, json, cookie.overHttp)]);
  return line!;
}
