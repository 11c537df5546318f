import { isGet, isHttps, type Jar } from "../../cookies/index.js";
import {
  type Attributes,
  attributesOf,
  type Definition,
  type Names,
  type StateCookie,
} from "../cookie/state-cookie.js";
import { type Storable, toStorable } from "../cookie/stored-form.js";
import { isChosen, type Merged } from "../merge/layers.js";
import { withResets } from "../merge/merge.js";
import { noteFor, outdatedSince, rememberedDependents } from "../merge/parent.js";
import type { LoadOptions } from "../options.js";
import type { Problem } from "../problem.js";
import type { Incoming } from "../request/request.js";
import { isSame, type ServerField } from "../schema/field.js";

/** What `open` has read of one state in one request. */
export interface Reading {
  /** The definition, with the defaults of this request. */
  readonly definition: Definition;
  readonly incoming: Incoming;
  readonly peers: Peers;
  /** The visit of the state's parent. */
  readonly parent: Visit | undefined;
  /** A child has opened this state. A layout's loader may have a visit of its own for it. */
  readonly isParent: boolean;
  /** It is `null` for the browser's one memory, and `undefined` if it is unknown whose memory to use. */
  readonly scope: LoadOptions["scope"];
  readonly remember: boolean;
  /** The request's cookies of this state, in all scopes. */
  readonly jar: Jar;
  readonly names: Names;
  readonly inbox: string | undefined;
  /** The request's cookies that make way when the memory is next written. */
  readonly replaced: string[];
  /** The hook has marked the request as one that the visitor did not choose. It stores and deletes nothing. */
  readonly isReload: boolean;
  /** The number of restoring redirects in a row that have not led to a view. */
  readonly tries: number;
  /** The cookie was sealed with an old secret, or has an old name. */
  readonly stale: boolean;
  /** What the request itself says. */
  readonly opened: Merged;
  /** Why the default view is shown although the visitor did not ask for it. A guess is never stored. */
  readonly guess: string | undefined;
}

/**
 * One state in one request. `open` makes it, the handler sees it as a `View`, and `commit` stores it.
 * A visit does not change: `update` gives the view a new one.
 */
export interface Visit extends Reading {
  /** The view's values. They are the very `opened` until the handler calls `update`. */
  readonly merged: Merged;
  /** What to store, if that differs from what the cookie held. */
  readonly change: Storable | undefined;
  /** The list that the view shows. A response adds to it what it had no room for. */
  readonly problems: Problem[];
  /** The redirect that restores the remembered views, if the handler is not to run. */
  readonly restore?: { link: string; visits: Visit[] };
}

/** How a view's handler ends, as far as the memory is concerned. */
export type Outcome =
  /** The response shows the view. */
  | { type: "page" }
  /** The response is a file that the browser saves, so the screen stays as it is. */
  | { type: "download" }
  /** The response is an error, or has a status from 300 on that is no redirect. */
  | { type: "failure" }
  /** The handler redirects. `location` is absent where the view is to be stored, wherever that leads. */
  | { type: "redirect"; location?: string }
  /** Another handler redirects, so the view is not shown. */
  | { type: "unshown" }
  /** The library redirects a bare address to the remembered views. */
  | { type: "restore"; link: string };

/** A view as its handler has left it so far. The boundary stores it from here. */
export interface Note {
  visit: Visit;
  /** A wrap knows it, and so does a view that has made a response. Otherwise the boundary works it out. */
  outcome?: Outcome;
  /** The handler has asked for the view's cookie, with `view.headers` or `view.redirect`. */
  isAsked?: boolean;
}

/** A state that has begun to open, and may have to be restored by a redirect. */
interface Restoring {
  url: string | undefined;
  opening: Promise<Visit>;
}

/** The peers of each `Request` that has no exchange. */
const byRequest = new WeakMap<Request, Peers>();

/** What the states of one request know of each other. */
export class Peers {
  /** The states that have been opened, once for each cookie. */
  readonly opened: { names: Names; replaced: string[]; state: string; scopeGiven: boolean }[] = [];
  /** The states that restore by a redirect, by name, so that those which load together make only one. */
  readonly restoring = new Map<string, Restoring>();
  /** The views that the boundary is to store. */
  readonly notes: Note[] = [];
  /** The states that `forget` has been called for, and the lines that delete their cookies. */
  readonly forgotten = { cookies: new Set<StateCookie>(), lines: new Set<string>() };
  /** Without a boundary, the bytes that large Set-Cookie lines have taken of the response, by their cookies. */
  readonly taken = new Map<string, number>();

  static of({ exchange, request }: Pick<Incoming, "exchange" | "request">): Peers {
    if (exchange) {
      exchange.peers ??= new Peers();
      return exchange.peers as Peers;
    }
    const known = request && byRequest.get(request);
    if (known) return known;
    const peers = new Peers();
    if (request) byRequest.set(request, peers);
    return peers;
  }
}

function tooLarge({ name }: ServerField): Problem {
  const message = `"${name}" is too large for the cookie, so it is shown but not remembered.`;
  return { field: name, source: "cookie", message };
}

/** What the cookie holds of these values, in a line of `maxLine` bytes. */
export function storableOf(
  { definition, names, replaced, parent }: Reading,
  merged: Merged,
  maxLine?: number,
): Storable {
  // A memory that moves into a scope must not lose a field to its longer name.
  const unscoped = definition.cookie.names.cookie;
  const name = replaced.includes(unscoped) ? unscoped : names.cookie;
  return toStorable(definition, name, merged, noteFor(definition, merged, parent), maxLine);
}

/** What of these values to store in a line of `maxLine` bytes, and the fields that do not fit. */
function findChange(
  reading: Reading,
  merged: Merged,
  maxLine: number | undefined,
): { change?: Storable; leftOut: ServerField[] } {
  const { definition, guess } = reading;
  const { values, held, repaired } = merged;
  const differs = (field: ServerField): boolean =>
    !isSame(field, values[field.index], held.values[field.index]) ||
    (!!field.today && isChosen(definition, merged, field) !== isChosen(definition, held, field));
  if (guess || (!repaired && !definition.remembered.some(differs))) return { leftOut: [] };

  const change = storableOf(reading, merged, maxLine);
  const { leftOut } = change;
  const isChanged =
    !leftOut.length ||
    repaired ||
    leftOut.some((field) => isChosen(definition, held, field)) ||
    definition.remembered.some((field) => differs(field) && !leftOut.includes(field));
  return isChanged ? { change, leftOut } : { leftOut };
}

/** The visit with these values, of which it stores what fits into a line of `maxLine` bytes. */
export function toVisit(reading: Reading, merged: Merged, maxLine?: number): Visit {
  const { change, leftOut } = findChange(reading, merged, maxLine);
  // Spreading `reading` here would take a fifth of a request's time.
  return {
    definition: reading.definition,
    incoming: reading.incoming,
    peers: reading.peers,
    parent: reading.parent,
    isParent: reading.isParent,
    scope: reading.scope,
    remember: reading.remember,
    jar: reading.jar,
    names: reading.names,
    inbox: reading.inbox,
    replaced: reading.replaced,
    isReload: reading.isReload,
    tries: reading.tries,
    stale: reading.stale,
    opened: reading.opened,
    guess: reading.guess,
    merged,
    change,
    problems: [...merged.problems, ...leftOut.map(tooLarge)],
  };
}

/** Adds to the problems that a visit's view shows, unless they are there already. */
export function report({ problems }: Visit, added: Problem[]): void {
  for (const problem of added)
    if (!problems.some(({ message }) => message === problem.message)) problems.push(problem);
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

/** The same request with the default view and the same personal fields. `guess` says why, if it is one. */
export function withDefaultView(visit: Visit, guess?: string): Visit {
  const { definition } = visit;
  const shared = definition.fields.filter((field) => field.shared);
  const merged = withResets(definition, guess ? visit.opened : visit.merged, shared);
  if (guess) merged.problems.push({ source: "cookie", message: guess });
  return toVisit({ ...visit, opened: merged, guess }, merged);
}

/** Whether the visit is that of a wrapped action, which stores nothing unless it calls `update`. */
export function isAction({ entry, request }: Incoming): boolean {
  return entry === "wrap" && !isGet(request!);
}

/** Whether the handler has called `update`. */
export function isUpdated({ merged, opened }: Visit): boolean {
  return merged !== opened;
}

/** Whether the request has signed out, which forgets the view of a state without a scope. */
export function hasSignedOut({ scope, incoming }: Pick<Reading, "scope" | "incoming">): boolean {
  return scope === null && !!incoming.exchange?.destroyed;
}

/** The attributes that a state's cookies get in the answer to this visit's request. */
export function attributesFor(visit: Visit, cookie = visit.definition.cookie): Attributes {
  const { request } = visit.incoming;
  return attributesOf(cookie, !!request && isHttps(request));
}

/** Whether the app lets this visit write cookies. */
export function mayWrite(visit: Visit): boolean {
  return visit.remember && (isUpdated(visit) || !isAction(visit.incoming));
}

// A child's visit has that of its parent in it. These functions keep the two in step.

/**
 * These visits with those of their parents, which is what a response hands over. A parent that
 * has been opened more than once is there once, with any `update` that the handler has made.
 */
export function withParents(visits: Visit[]): Visit[] {
  if (!visits.some((visit) => visit.parent)) return visits;
  const all = [...visits];
  for (const { parent } of visits) {
    if (!parent) continue;
    const index = all.findIndex(({ definition }) => definition.name === parent.definition.name);
    if (index < 0) all.push(parent);
    else if (isUpdated(parent)) all[index] = parent;
  }
  return all;
}

/** The visits of these notes, with their parents. */
export function visitsOf(notes: Note[]): Visit[] {
  return withParents(notes.map(({ visit }) => visit));
}

/** A child's visit after the handler has updated its parent. */
export function underUpdated(visit: Visit, parent: Visit): Visit {
  const { definition, merged } = visit;
  const outdated = outdatedSince(definition, visit.parent!.merged, parent);
  const next = withResets(definition, merged, outdated);
  // The cookie needs a new note even if the handler goes on to set the same values again.
  next.repaired ||= rememberedDependents(definition, merged.held).some((own) =>
    outdated.includes(own),
  );
  return toVisit({ ...visit, parent }, next);
}

/** A child's visit after the library has given its parent another view. What the address spells stays. */
function underReplaced(visit: Visit, parent: Visit): Visit {
  const { definition, opened } = visit;
  const outdated = outdatedSince(definition, visit.parent!.opened, parent).filter(
    ({ index }) => opened.sources[index] === "cookie",
  );
  if (!outdated.length) return toVisit({ ...visit, parent }, opened);
  const merged = withResets(definition, opened, outdated);
  // What a guess has reset is not stored either.
  return toVisit({ ...visit, parent, opened: merged, guess: visit.guess ?? parent.guess }, merged);
}

/** Lets `replace` give another view to a visit's parent, and then to the visit. */
export function replaceViews(visit: Visit, replace: (visit: Visit) => Visit): Visit {
  return replace(visit.parent ? underReplaced(visit, replace(visit.parent)) : visit);
}
