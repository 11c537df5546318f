import { platform, writePlainText } from "../../cookies/index.js";
import { findChecksum, labelOf } from "../cookie/slots.js";
import {
  type Attributes,
  type Definition,
  deletions,
  namesIn,
  type StateCookie,
} from "../cookie/state-cookie.js";
import { toStorable } from "../cookie/stored-form.js";
import { isChosen } from "../merge/layers.js";
import { applyPatch, merge } from "../merge/merge.js";
import { checkHasOptions } from "../open/open.js";
import { attributesFor, storableOf, type Visit } from "../open/visit.js";
import { checkCallOptions, scopeIn } from "../options.js";
import { StateError } from "../problem.js";
import { isArrival } from "../request/page.js";
import { keepsChecksum } from "./snapshot.js";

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
function toLine(cookie: StateCookie, name: string, json: string, attributes: Attributes): Line {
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

// Once it is decided that a view is stored: whether its cookie has to be written, and the lines that do so.

/** Whether the request has brought another checksum than this one, or one too many. */
function hasOtherChecksum({ incoming, jar, names }: Visit, checksum: string | undefined): boolean {
  return keepsChecksum(incoming) && jar.get(names.checksum)?.at(-1) !== checksum;
}

/** Whether this request gives the memory a new lifetime. A setting must not expire while it is in use. */
function isRolling({ definition, incoming: { request }, replaced, merged }: Visit): boolean {
  if (!request || !replaced.length) return false;
  const rolls =
    definition.cookie.rolling ||
    definition.personal.some((field) => isChosen(definition, merged, field));
  return rolls && isArrival(request);
}

/**
 * The visit with a change, if its cookie has to be written although it holds the view. A checksum is written
 * only together with its view, so that the two agree however responses overtake each other.
 */
export function withRenewal(visit: Visit, checksum: string | undefined): Visit {
  const { stale, change, merged } = visit;
  if (change || !(stale || isRolling(visit) || hasOtherChecksum(visit, checksum))) return visit;
  return { ...visit, change: storableOf(visit, merged) };
}

/** The lines that make the memory hold a view, under its own name or in a slot, and delete what it replaces. */
export function storingLines(visit: Visit, checksum?: string, slot?: string): Line[] {
  const { definition, names, jar, inbox, change, replaced } = visit;
  if (!change && !inbox) return [];
  const { cookie } = definition;
  const attributes = attributesFor(visit);
  const toDeletions = (name: string): string[] => deletions(name, attributes.options);
  const lines: Line[] = [];
  if (change) {
    const name = slot ?? names.cookie;
    if (attributes.options.domain && jar.has(name)) lines.push(...toDeletions(name).slice(1));
    lines.push(
      slot
        ? new ViewLine(cookie, names.cookie, change.json, attributes, {
            name,
            label: labelOf(cookie, names),
          })
        : toLine(cookie, name, change.json, attributes),
    );
    if (checksum) lines.push(`${names.checksum}=${checksum}${attributes.readable}`);
    else if (hasOtherChecksum(visit, checksum)) lines.push(...toDeletions(names.checksum));
    for (const other of replaced) if (other !== name) lines.push(...toDeletions(other));
    // Another scope's view has had the slot, and its checksum goes with it.
    const displaced = slot && !replaced.includes(slot) && findChecksum(jar, slot);
    if (displaced) lines.push(...toDeletions(displaced));
  }
  if (inbox && jar.has(names.inbox)) lines.push(...toDeletions(names.inbox));
  return lines;
}
