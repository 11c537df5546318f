import { type Jar, readJar } from "../cookies/index.js";
import { inboxName, scopedName } from "./memory.js";
import { type Merged, merge, type Params } from "./merge.js";
import type { Model } from "./model.js";
import type { LoadOptions } from "./options.js";
import type { Problem } from "./problem.js";
import { refuse } from "./request.js";
import { readStored, type Storable, toStorable } from "./stored-form.js";
import { isSame } from "./value.js";

/** What `load` and `parse` take from a request. */
export interface Incoming {
  request: Request | undefined;
  header: string;
  query: URLSearchParams | undefined;
  form: Params | undefined;
}

/** One state in one request: what came in, and what the merge made of it. */
export interface Visit {
  model: Model;
  incoming: Incoming;
  jar: Jar;
  cookieName: string;
  hasInbox: boolean;
  remember: boolean;
  stale: boolean;
  merged: Merged;
  /** What to store, if it differs from what the cookie held. */
  change: Storable | undefined;
  problems: Problem[];
}

export async function openVisit(
  model: Model,
  incoming: Incoming,
  { scope, remember = true }: LoadOptions = {},
): Promise<Visit> {
  const jar = readJar(incoming.header);
  const cookieName = scope == null ? model.memory.name : await scopedName(model.memory, scope);
  const text = jar[cookieName];
  const stored = text ? await readStored(model, cookieName, text) : {};
  const inbox = jar[inboxName(cookieName)];
  const merged = merge(model, { stored, inbox, query: incoming.query, form: incoming.form });

  const refused = model.strict ? merged.problems.filter(({ source }) => source !== "cookie") : [];
  if (refused.length) throw refuse(400, refused.map(({ message }) => message).join("\n"));

  const visit: Visit = {
    model,
    incoming,
    jar,
    cookieName,
    hasInbox: !!inbox,
    remember,
    stale: !!stored.stale,
    merged,
    change: undefined,
    problems: merged.problems,
  };
  adopt(visit, merged);
  return visit;
}

/** Makes `merged` the visit's state, and works out what of it to store. */
export function adopt(visit: Visit, merged: Merged): void {
  const { model, cookieName } = visit;
  const { values, held, repaired } = merged;
  visit.merged = merged;
  visit.change = undefined;
  visit.problems = merged.problems;
  const differing = model.remembered.filter(({ index }) => !isSame(values[index], held[index]));
  if (!repaired && !differing.length) return;

  const storable = toStorable(model, cookieName, values);
  const { leftOut } = storable;
  const changed =
    repaired ||
    leftOut.some(({ index, initial }) => held[index] !== initial) ||
    differing.some((field) => !leftOut.includes(field));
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
