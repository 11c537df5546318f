import {
  addResets,
  createBaseLinker,
  createLinkWriter,
  type Field,
  type Formats,
  writeLink,
  writePatch,
} from "../../query/index.js";
import { type Optimistic, toPart, viewOf, withoutTyped } from "../optimistic/value.js";
import type { LoadedState } from "../router/loaded-state.js";
import type { Page } from "../router/types.js";
import { checkPatch, reportNotLoaded } from "../store/warnings.js";
import type { State } from "./parse.js";
import type { Render } from "./use-store.js";

/** This page, as the base of a link. A router would resolve "?" on the path "//host" to that host. */
function ownAddress({ location: { pathname } }: Page, search: string): string {
  return (pathname[1] === "/" ? pathname : "") + search;
}

export type Link = (patch?: State, base?: string) => string;

/** The `link` of one render. A table calls it for each row, so its writers are prepared once. */
export function createLink(
  { page, search, loaded, values: optimistic }: Render,
  formats: Formats | undefined,
): Link {
  if (!loaded) {
    return (patch, base) => {
      if (process.env.NODE_ENV !== "production") reportNotLoaded(page, patch);
      return base ?? writeLink(ownAddress(page, search), []);
    };
  }
  const values = withoutTyped(optimistic);
  const serialized = viewOf(loaded, values);
  const others = page.states.filter((other) => other.id !== loaded.id);
  const parts = others.map((other) => toPart(other, values));
  const writeHere = createLinkWriter(ownAddress(page, search), loaded, parts);
  const writeTo = createBaseLinker(loaded);

  const link: Link = (patch = {}, base) => {
    const change = addResets(loaded.fields, serialized, writePatch(loaded.fields, patch, formats));
    const serialize = ({ name }: Field): string => change[name] ?? serialized[name]!;
    return base === undefined ? writeHere(serialize, change) : writeTo(base, serialize, change);
  };
  // The environment is read once for a render. On a server, reading it costs a third of writing a
  // link.
  if (process.env.NODE_ENV !== "production") {
    return (patch, base) => {
      checkPatch(loaded, patch ?? {});
      return link(patch, base);
    };
  }
  return link;
}

/**
 * Describes what a state's links depend on beyond the current address: its defaults, and the values that
 * reset other fields. The `link` function keeps its identity while this text and that address stay the same.
 */
export function linkKey(loaded: LoadedState, values: Optimistic[]): string {
  const serialized = viewOf(loaded, withoutTyped(values));
  const parts = loaded.fields.map((field) => [
    field.today ?? field.serializedDefault,
    field.resetOn.map((name) => serialized[name]),
  ]);
  return loaded.shape + parts;
}
