import {
  createLinkWriter,
  fieldsOf,
  findByName,
  type LoadedState,
  type PageField,
  readQuery,
  type Serialized,
  statesIn,
  withoutIndex,
} from "../../query/index.js";
import type { RouterLocation, RouterState } from "./router.js";

/** What the loaders and the address say at one location, without the changes that wait. */
export interface Page {
  location: RouterLocation;
  /** The innermost come first, and there is one for each name. */
  states: LoadedState[];
  /** The fields of every state in the loader data, also of a layout's own copy of a parent. */
  fields: PageField[];
  view: Serialized;
}

/** What the address has said of one loaded state. */
interface Queries {
  /** The query under which the state was first seen, which is the one that its loader has answered. */
  answered: Partial<Serialized>;
  /** The latest query, and what it says. */
  search: string;
  asked: Partial<Serialized>;
}

const queries = new WeakMap<LoadedState, Queries>();

/** The value that each field last had, for as long as its loader data lasts. */
const kept = new WeakMap<PageField, string>();

function queriesOf(state: LoadedState, search: string): Queries {
  const known = queries.get(state);
  if (known?.search === search) return known;
  const asked = readQuery(state, search);
  const next = { answered: known?.answered ?? asked, search, asked };
  queries.set(state, next);
  return next;
}

/** A field's value where the address is silent about it. */
export function keptValue(field: PageField): string {
  return kept.get(field) ?? field.loaded;
}

/** Has these values of a page outlast an address that is silent about them, until a loader runs again. */
export function keep({ fields }: Page, values: Serialized): void {
  for (const field of fields) if (values[field.id]) kept.set(field, values[field.id]!);
}

/** The page that has the loader data of these routes, from the root. */
export function readPage(routes: unknown[], location: RouterLocation): Page {
  const all = [...routes].reverse().flatMap(statesIn);
  const states = all.filter((state) => findByName(all, state.name) === state);
  const view: Serialized = {};
  for (const state of all) {
    const { answered, asked } = queriesOf(state, location.search);
    for (const field of state.fields) {
      const { id, shared, loaded } = field;
      // The loader has had its say on what it was asked, and may have corrected that.
      const isAnswered = !asked[id] || asked[id] === answered[id];
      const known = asked[id] && shared ? loaded : keptValue(field);
      view[id] ??= isAnswered ? known : asked[id]!;
    }
  }
  return { location, states, fields: fieldsOf(all), view };
}

/** The page at which the router is, which React may not have rendered yet. */
export function currentPage({ matches, loaderData, location }: RouterState): Page {
  return readPage(
    matches.map(({ route }) => loaderData[route.id]),
    location,
  );
}

/** A query in one spelling and one order, and without the parameters of these states. */
export function normalize(search: string, without: LoadedState[] = []): string {
  const forms = without.map((state) => ({ ...state, remembersNothing: true }));
  return createLinkWriter(forms, withoutIndex(search))(() => false);
}

/** Whether two queries differ in no more than their order, their spelling, and the parameters of these states. */
export function isSameQuery(one: string, other: string, without?: LoadedState[]): boolean {
  return normalize(one, without) === normalize(other, without);
}
