import { type Awaitable, after, type Jar, readJar } from "../../cookies/index.js";
import { type Names, namesIn, type RememberedModel } from "../memory/memory.js";
import { readStored, type Storable, toStorable } from "../memory/stored-form.js";
import type { Merged, Params, Stored } from "../merge/layers.js";
import { merge, resetShared } from "../merge/merge.js";
import type { LoadOptions } from "../options.js";
import type { Problem } from "../problem.js";
import type { ServerField } from "../schema/field.js";
import { isSame } from "../schema/value.js";
import { refuse, requestOf, searchOf } from "./request.js";

/** What `load` and `parse` take from a request. */
export interface Incoming {
  request: Request | undefined;
  /** An object that the loaders of one HTTP request share, as far as that is known. */
  exchange?: object;
  isInBrowser?: boolean;
  /** A bare query means the default view, and not the remembered one. */
  isWhole?: boolean;
  header: string;
  query: URLSearchParams | undefined;
  form: Params | undefined;
}

/** All of a request but its body. */
export function readRequest(
  input: Request | { request: Request; params?: object },
): Incoming & { request: Request } {
  const request = requestOf(input);
  const search = searchOf(request.url);
  return {
    request,
    exchange: (input !== request && (input as { params?: object }).params) || request,
    header: request.headers.get("cookie") ?? "",
    query: search ? new URLSearchParams(search) : undefined,
    form: undefined,
  };
}

/** One state in one request: what came in, and what the merge made of it. */
export interface Visit {
  model: RememberedModel;
  incoming: Incoming;
  jar: Jar;
  names: Names;
  inbox: string | undefined;
  /** The restoring redirects in a row that have not led to a view. */
  tries: number;
  remember: boolean;
  /** When its first snapshot was taken, in milliseconds. */
  at: number | undefined;
  stale: boolean;
  merged: Merged;
  /** What to store, if it differs from what the cookie held. */
  change: Storable | undefined;
  problems: Problem[];
}

export function openVisit(
  model: RememberedModel,
  incoming: Incoming,
  options?: LoadOptions,
): Awaitable<Visit> {
  const jar = readJar(incoming.header);
  return after(namesIn(model.memory, options?.scope), (names) => {
    return after(readStored(model, names.cookie, jar.get(names.cookie)), (stored) =>
      toVisit(model, incoming, jar, names, stored, options?.remember ?? true),
    );
  });
}

/** After a restoring redirect, an address that says what is remembered has its values from there. */
function markRestored({ fields }: RememberedModel, merged: Merged, remembered: Merged): void {
  const shared = fields.filter((field) => field.shared);
  const isKept = (field: ServerField): boolean =>
    isSame(field, merged.values[field.index], remembered.values[field.index]);
  if (shared.every(isKept)) for (const { index } of shared) merged.sources[index] = "cookie";
}

function toVisit(
  model: RememberedModel,
  incoming: Incoming,
  jar: Jar,
  names: Names,
  stored: Stored,
  remember: boolean,
): Visit {
  // Of two, the later is the one that the hook has written last.
  const inbox = jar.get(names.inbox)?.at(-1);
  const { query, form, isWhole } = incoming;
  const merged = merge(model, { stored, inbox, query, form, isWhole });

  const refused = model.strict ? merged.problems.filter(({ source }) => source !== "cookie") : [];
  if (refused.length) throw refuse(400, refused.map(({ message }) => message).join("\n"));

  const tries = model.redirects ? Number(jar.get(names.tries)?.at(-1)) || 0 : 0;
  if (tries) markRestored(model, merged, merge(model, { stored, inbox }));

  const visit: Visit = {
    model,
    incoming,
    jar,
    names,
    inbox,
    tries,
    remember,
    at: undefined,
    stale: !!stored.stale,
    merged,
    change: undefined,
    problems: merged.problems,
  };
  adopt(visit, merged);
  return visit;
}

/** Makes `merged` the visit's state, and works out what of it to store. */
export function adopt(visit: Visit, merged: Merged, maxLine?: number): void {
  const { model, names } = visit;
  const { values, held, repaired } = merged;
  visit.merged = merged;
  visit.change = undefined;
  visit.problems = merged.problems;
  const differs = (field: ServerField) => !isSame(field, values[field.index], held[field.index]);
  if (!repaired && !model.remembered.some(differs)) return;

  const storable = toStorable(model, names.cookie, values, maxLine);
  const { leftOut } = storable;
  const changed =
    !leftOut.length ||
    repaired ||
    leftOut.some(({ index, initial }) => held[index] !== initial) ||
    model.remembered.some((field) => differs(field) && !leftOut.includes(field));
  if (changed) visit.change = storable;
  if (!leftOut.length) return;
  visit.problems = merged.problems.concat(
    leftOut.map(({ name }) => ({
      field: name,
      source: "cookie",
      message: `"${name}" is too large for the cookie, so it is shown but not remembered.`,
    })),
  );
}

export function isRestored({ model, merged }: Visit): boolean {
  return merged.sources.some(
    (source, index) => source === "cookie" && merged.values[index] !== model.initial[index],
  );
}

/** Whether the address is bare, and the memory makes its view another than the default one. */
export function isRestoring({ model, merged: { bare, values } }: Visit): boolean {
  return (
    bare && model.fields.some(({ shared, index, initial }) => shared && values[index] !== initial)
  );
}

/** The same request with the default view, and the same personal fields. */
export function withDefaultView(visit: Visit): Visit {
  const { model, merged } = visit;
  const own = { ...visit };
  adopt(own, resetShared(model, merged));
  return own;
}
