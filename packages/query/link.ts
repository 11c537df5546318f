import { type Field, isShared, type Texts } from "./field.js";
import { writePair } from "./text.js";

/** One state's part of a link. */
export interface LinkPart {
  fields: Field[];
  /** The text of every field. */
  texts: Texts;
  short?: boolean;
  /** A personal field is written only if it is a key of this. */
  named?: Texts;
}

/** Browsers read `//host`, `/\host` and `/<tab>/host` as another host. */
export const onThisHost = (url: string): string => url.replace(/^[\0- /\\]{2,}/, "/");

/** `base` with the parameters of these states replaced. Its other parameters and its hash stay. */
export const writeLink = (base: string, parts: LinkPart[]): string => {
  const [, path, search, hash] = /([^?#]*)([^#]*)(.*)/s.exec(base)!;
  const pieces: [param: string, text: string][] = [];
  for (const [name, value] of new URLSearchParams(search)) {
    if (!parts.some((part) => part.fields.some((field) => field.params.includes(name)))) {
      pieces.push([name, writePair(name, value)]);
    }
  }
  for (const { fields, texts, short, named } of parts) {
    const differs = (field: Field) =>
      isShared(field) && (!short || texts[field.name] !== field.fallback);
    // A bare address would restore, so the all-default view keeps one parameter.
    const first = fields.find(differs) ?? fields.find(isShared);
    for (const field of fields) {
      if (field === first || differs(field) || (!isShared(field) && named?.[field.name])) {
        pieces.push([field.params[0]!, texts[field.name]!]);
      }
    }
  }
  const query = pieces
    .sort(([a], [b]) => (a < b ? -1 : +(a > b)))
    .map((piece) => piece[1])
    .join("&");
  // Routers resolve "" to the route's own path, and "?" to the current page.
  return onThisHost(path!) + (query || !path ? "?" : "") + query + hash;
};
