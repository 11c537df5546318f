import type { Field, Serialized } from "./field.js";
import { isParamOf } from "./names.js";
import { spell } from "./serialize.js";

/** The one parameter of a short link to the default view, since a bare address would restore. */
export interface Anchor {
  param: string;
  /** The whole parameter with its value, such as `page=1`. */
  text: string;
}

/** Which parameters a state puts into a link. */
interface LinkForm<Own extends Field = Field> {
  fields: Own[];
  short?: boolean;
  /** The parameter of the link to the default view. Without it, the first shared field serves. */
  anchor?: Anchor;
  /** Every field has `key: false`. A bare address is then the default view, and needs no anchor. */
  remembersNothing?: boolean;
}

/** Gives a field's serialized value, or nothing for a field that stays out of the link. */
type Serialize<Own> = (field: Own) => string | false | undefined;

/** Writes one link. Without a path it leads to the current page. */
export type LinkWriter<Own = Field> = (serialize: Serialize<Own>, path?: string) => string;

/** A place in a query: the parameter by which it is sorted, and what writes its piece of a link. */
type Slot<Own> = [param: string, write: (serialize: Serialize<Own>) => string | false | undefined];

/** Keeps a path on this host. Browsers read `//host`, `/\host` and `/<tab>/host` as another host. */
export function onThisHost(url: string): string {
  return url.replace(/^[\0- /\\]{2,}/, "/");
}

export function splitAddress(address: string): [path: string, search: string, hash: string] {
  return /([^?#]*)([^#]*)(.*)/s.exec(address)!.slice(1) as [string, string, string];
}

/** A query without the `index` that a form on an index route adds, to tell its action from its parent's. */
export function withoutIndex(search: string): string {
  return search.replace(/([?&])index=?(&|$)/, "$1");
}

/** The path of a link to the current page. A router would resolve "?" on the path "//host" to that host. */
export function ownPath(pathname: string): string {
  return pathname[1] === "/" ? pathname : "";
}

function slotsOf<Own extends Field>(form: LinkForm<Own>): Slot<Own>[] {
  const { fields, short, anchor, remembersNothing } = form;
  function write(field: Own, serialize: Serialize<Own>): string | false | undefined {
    const serialized = serialize(field);
    const isNeedless = short && field.shared && !field.spelled;
    return !(isNeedless && serialized === field.serializedDefault) && serialized;
  }
  const slots = fields
    .filter((field) => field.params[0])
    .map((field): Slot<Own> => [field.params[0]!, (serialize) => write(field, serialize)]);
  const shared = fields.filter((field) => field.shared);
  const [first] = shared;
  if (first && !remembersNothing) {
    const text = anchor?.text ?? first.serializedDefault;
    slots.push([
      anchor?.param ?? first.params[0]!,
      (serialize) => !shared.some((field) => write(field, serialize)) && text,
    ]);
  }
  return slots;
}

/**
 * Prepares the links of these states to a query and a hash. The query's other parameters stay. A table
 * writes a link for each row, so all that the links have in common is worked out here.
 */
export function createLinkWriter<Own extends Field>(
  forms: LinkForm<Own>[],
  search?: string,
  hash = "",
): LinkWriter<Own> {
  const slots = forms.flatMap(slotsOf);
  for (const [param, text] of new URLSearchParams(search)) {
    const piece = `${spell(param)}=${spell(text)}`;
    const isOwn = ({ fields, anchor }: LinkForm): boolean =>
      fields.some((field) => isParamOf(field, param) || (field.shared && piece === anchor?.text));
    if (!forms.some(isOwn)) slots.push([param, () => piece]);
  }
  slots.sort(([a], [b]) => Number(a > b) - Number(a < b));

  return (serialize, path = "") => {
    let query = "";
    let last = "";
    for (const [, write] of slots) {
      const piece = write(serialize);
      if (!piece) continue;
      query += (query ? "&" : "?") + piece;
      last = piece;
    }
    // Chat programs take a final dot for the end of the sentence.
    if (!hash && last.endsWith(".")) query = `${query.slice(0, -1)}%2E`;
    // Routers resolve "" to the route's own path, and "?" to the current page.
    return (onThisHost(path) + query || "?") + hash;
  };
}

/** Prepares the links of these states to any base. A table has many that differ only in their path. */
export function createBaseLinker<Own extends Field>(
  forms: LinkForm<Own>[],
): (serialize: Serialize<Own>, base: string) => string {
  let toPath: LinkWriter<Own> | undefined;
  return (serialize, base) => {
    if (/[?#]/.test(base)) {
      const [path, search, hash] = splitAddress(base);
      return createLinkWriter(forms, search, hash)(serialize, path);
    }
    toPath ??= createLinkWriter(forms);
    return toPath(serialize, base);
  };
}

/** One state's part of a link. */
export interface LinkPart extends LinkForm {
  serialized: Serialized;
}

/** `base` with the shared fields of these states. Its other parameters and its hash stay. */
export function writeLink(base: string, parts: LinkPart[]): string {
  const serialize = (field: Field): string | false =>
    field.shared && parts.find(({ fields }) => fields.includes(field))!.serialized[field.name]!;
  return createBaseLinker(parts)(serialize, base);
}
