import type { Jar } from "../../cookies/index.js";
import type { Definition, Names } from "../cookie/state-cookie.js";
import { type Storable, toStorable } from "../cookie/stored-form.js";
import { isChosen, type Merged } from "../merge/layers.js";
import { resetShared } from "../merge/merge.js";
import type { LoadOptions } from "../options.js";
import type { Problem } from "../problem.js";
import { type Incoming, isGet } from "../request/request.js";
import type { ServerField } from "../schema/field.js";
import { isSame } from "../schema/value.js";

/** One state in one request. `open` makes it, the handler sees it as a `View`, and `commit` stores it. */
export interface Visit {
  /** The definition, with the defaults of this request. */
  definition: Definition;
  incoming: Incoming;
  exchange: Exchange;
  scope: LoadOptions["scope"];
  remember: boolean;
  jar: Jar;
  names: Names;
  inbox: string | undefined;
  /** The number of restoring redirects in a row that have not led to a view. */
  tries: number;
  /** The cookie was sealed with an old secret. */
  stale: boolean;
  /** What the request itself says. `merged` is the same until the handler calls `update`. */
  opened: Merged;
  merged: Merged;
  /** What to store, if that differs from what the cookie held. */
  change: Storable | undefined;
  problems: Problem[];
  /** The view that the handler has. Making a response may add to its problems. */
  view: { problems: Problem[] } | undefined;
  /** Why the default view is shown although the visitor did not ask for it. A guess is never stored. */
  guess: string | undefined;
  /** The redirect that restores the remembered views, if the handler is not to run. */
  restore: { link: string; visits: Visit[] } | undefined;
  /** When its first snapshot was taken, in milliseconds. */
  at: number | undefined;
}

/** What the loaders of one HTTP request know of each other. */
export interface Exchange {
  /** These two tell requests apart, where a server passes one `params` object to all. */
  url: string | undefined;
  header: string;
  /** The states that have been opened, by cookie name. */
  opened: Map<string, { names: Names; state: string; scopeGiven: boolean }>;
  /** The bytes that large Set-Cookie lines have taken of the response, by cookie name. */
  taken: Map<string, number>;
}

/** The exchanges by what the loaders of one HTTP request have in common. */
const exchanges = new WeakMap<object, Exchange>();

export function exchangeOf({ args, request, url, header }: Incoming): Exchange {
  const key = args?.params ?? request;
  const known = key && exchanges.get(key);
  if (known && known.url === url && known.header === header) return known;
  const exchange = { url, header, opened: new Map(), taken: new Map() };
  if (key) exchanges.set(key, exchange);
  return exchange;
}

export function setProblems(visit: Visit, problems: Problem[]): void {
  visit.problems = problems;
  if (visit.view) visit.view.problems = problems;
}

/** Makes `merged` the visit's state, and works out what of it to store in a line of `maxLine` bytes. */
export function adopt(visit: Visit, merged: Merged, maxLine?: number): void {
  const { definition, names } = visit;
  const { values, held, repaired } = merged;
  visit.merged = merged;
  visit.change = undefined;
  setProblems(visit, merged.problems);
  const differs = (field: ServerField): boolean =>
    !isSame(field, values[field.index], held.values[field.index]) ||
    (!!field.today && isChosen(definition, merged, field) !== isChosen(definition, held, field));
  if (visit.guess || (!repaired && !definition.remembered.some(differs))) return;

  const storable = toStorable(definition, names.cookie, merged, maxLine);
  const { leftOut } = storable;
  const changed =
    !leftOut.length ||
    repaired ||
    leftOut.some((field) => isChosen(definition, held, field)) ||
    definition.remembered.some((field) => differs(field) && !leftOut.includes(field));
  if (changed) visit.change = storable;
  if (!leftOut.length) return;
  const tooLarge = leftOut.map(
    ({ name }): Problem => ({
      field: name,
      source: "cookie",
      message: `"${name}" is too large for the cookie, so it is shown but not remembered.`,
    }),
  );
  setProblems(visit, [...merged.problems, ...tooLarge]);
}

/** Whether some value came from the memory and is not the default. */
export function isRestored({ definition, merged: { sources, values } }: Visit): boolean {
  return sources.some(
    (source, index) => source === "cookie" && values[index] !== definition.defaultValues[index],
  );
}

/** Whether the address is bare, and the memory makes its view another than the default one. */
export function isRestoring({ definition, opened: { bare, values } }: Visit): boolean {
  return (
    bare && definition.fields.some((own) => own.shared && values[own.index] !== own.defaultValue)
  );
}

/** The same request with another state, as if it had asked for that one. */
export function reopen(visit: Visit, merged: Merged, guess?: string): Visit {
  const own = { ...visit, opened: merged, guess, view: undefined };
  adopt(own, merged);
  return own;
}

/** The same request with the default view and the same personal fields. `guess` says why, if it is one. */
export function withDefaultView(visit: Visit, guess?: string): Visit {
  const merged = resetShared(visit.definition, guess ? visit.opened : visit.merged);
  if (guess) merged.problems.push({ source: "cookie", message: guess });
  return reopen(visit, merged, guess);
}

/** Whether the visit is that of a wrapped action, which stores nothing unless it calls `update`. */
export function isAction({ entry, request }: Incoming): boolean {
  return entry === "wrap" && !isGet(request!);
}

/** Whether the app lets this visit write cookies. */
export function mayWrite({ remember, incoming, merged, opened }: Visit): boolean {
  return remember && (merged !== opened || !isAction(incoming));
}
