import type { Field, Texts } from "./field.js";
import { looseName } from "./names.js";
import { spell } from "./text.js";

/** Which parameters a state puts into a link. */
export interface LinkForm {
  fields: Field[];
  short?: boolean;
}

/** One state's part of a link. */
export interface LinkPart extends LinkForm {
  /** The text of every field. */
  texts: Texts;
  /** A personal field is written only if it is a key of this. */
  named?: Texts;
}

/** Writes one link: a field's text comes from `textOf`, and `named` is as in a `LinkPart`. */
export type LinkWriter = (textOf: (field: Field) => string, named?: Texts) => string;

/** A place in a query: for a text that is the same in every link, or for a field. */
interface Slot {
  param: string;
  text?: string;
  field?: Field;
}

/** Browsers read `//host`, `/\host` and `/<tab>/host` as another host. */
export function onThisHost(url: string): string {
  return url.replace(/^[\0- /\\]{2,}/, "/");
}

/** Whether a link has the field. A bare address would restore, so `anchor` is there in any case. */
function isWritten(
  form: LinkForm,
  field: Field,
  text: string,
  anchor: Field | undefined,
  named: Texts | undefined,
): boolean {
  if (!field.shared) return !!named?.[field.name];
  return !form.short || text !== field.fallback || field === anchor;
}

/** The first shared field, if a short link would have no other. */
function findAnchor(form: LinkForm, textOf: (field: Field) => string): Field | undefined {
  if (!form.short) return undefined;
  const differs = form.fields.some((field) => field.shared && textOf(field) !== field.fallback);
  return differs ? undefined : form.fields.find((field) => field.shared);
}

/**
 * Prepares links to `base` that differ in the state `own`. All that they have in common is worked
 * out here: the parameters of the `others`, the base's foreign ones, and the order.
 */
export function createLinkWriter(base: string, own: LinkForm, others: LinkPart[] = []): LinkWriter {
  const [, rawPath, search, hash] = /([^?#]*)([^#]*)(.*)/s.exec(base)!;
  const path = onThisHost(rawPath!);
  const replaced = new Set(
    [own, ...others].flatMap((form) => form.fields.flatMap((field) => field.params.map(looseName))),
  );
  const slots: Slot[] = own.fields
    .filter((field) => field.params.length)
    .map((field) => ({ param: field.params[0]!, field }));
  for (const [param, word] of new URLSearchParams(search)) {
    if (replaced.has(looseName(param))) continue;
    slots.push({ param, text: `${spell(param)}=${spell(word)}` });
  }
  for (const part of others) {
    const anchor = findAnchor(part, (field) => part.texts[field.name]!);
    for (const field of part.fields) {
      const text = part.texts[field.name]!;
      if (!isWritten(part, field, text, anchor, part.named)) continue;
      slots.push({ param: field.params[0]!, text });
    }
  }
  slots.sort((a, b) => Number(a.param > b.param) - Number(a.param < b.param));

  return (textOf, named) => {
    const anchor = findAnchor(own, textOf);
    let query = "";
    let last = "";
    for (const { field, text = textOf(field!) } of slots) {
      if (field && !isWritten(own, field, text, anchor, named)) continue;
      query += (query ? "&" : "?") + text;
      last = text;
    }
    // Chat programs take a final dot for the end of the sentence.
    if (!hash && last.endsWith(".")) query = `${query.slice(0, -1)}%2E`;
    // Routers resolve "" to the route's own path, and "?" to the current page.
    return (path + query || "?") + hash;
  };
}

/** `base` with the parameters of these states replaced. Its other parameters and its hash stay. */
export function writeLink(base: string, parts: LinkPart[]): string {
  return createLinkWriter(base, { fields: [] }, parts)(String);
}

/** Writes links of one state to any base. A table has many that differ only in their path. */
export function createBaseLinker(
  own: LinkForm,
): (base: string, ...link: Parameters<LinkWriter>) => string {
  let writeQuery: LinkWriter | undefined;
  return (base, textOf, named) => {
    if (/[?#]/.test(base)) return createLinkWriter(base, own)(textOf, named);
    writeQuery ??= createLinkWriter("", own);
    const query = writeQuery(textOf, named);
    return onThisHost(base) + (base && query.length === 1 ? "" : query);
  };
}
