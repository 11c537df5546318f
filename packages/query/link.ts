import { type Field, isShared, type Texts } from "./field.js";
import { spell } from "./text.js";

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
  const foreign = new URLSearchParams(search);
  let own = "";
  for (const state of parts) {
    const differs = (field: Field) =>
      isShared(field) && (!state.short || state.texts[field.name] !== field.fallback);
    // A bare address would restore, so the all-default view keeps one parameter.
    const first = state.fields.find(differs) ?? state.fields.find(isShared);
    for (const field of state.fields) {
      for (const param of field.params) foreign.delete(param);
      if (field === first || differs(field) || (state.named?.[field.name] && !isShared(field))) {
        own += `&${state.texts[field.name]}`;
      }
    }
  }
  const params = new URLSearchParams(foreign + own);
  params.sort();
  // Routers resolve "" to the route's own path, and "?" to the current page.
  return onThisHost(path!) + (spell(params) || !path ? "?" : "") + spell(params) + hash;
};
