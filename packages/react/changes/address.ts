import {
  createPageWriter,
  familyOf,
  type LoadedState,
  readQuery,
  type Serialized,
} from "../../query/index.js";
import { isSameQuery, type Page } from "../router/page.js";
import { type Change, changesOf, valuesOf } from "./changes.js";

// The functions of this file decide, and change nothing.

/** The query for the page's view with these changes. `search` has the parameters that belong to no state. */
export function queryFor({ states, view }: Page, changes: Change[], search: string): string {
  const needed = states
    .filter((state) => changesOf(changes, state).length)
    .flatMap((state) => familyOf(states, state));
  const values = valuesOf(changes);
  const write = createPageWriter(states, needed, search);
  return write(({ id, shared }) => values[id] ?? (shared && view[id]));
}

/** What a query says of the page's states. */
export function askedBy({ states }: Page, search: string): Partial<Serialized> {
  return Object.assign({}, ...states.map((state) => readQuery(state, search)));
}

/** The states that a reload has brought in another scope, or after a sign-out. */
export function findRescoped(before: Page, after: Page): LoadedState[] {
  const [from, to] = [before.location, after.location];
  const rescoped = after.states.filter(({ name, owner }) =>
    before.states.some((old) => old.name === name && old.owner !== owner && !old.built),
  );
  return from.pathname === to.pathname && isSameQuery(from.search, to.search) ? rescoped : [];
}
