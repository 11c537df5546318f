import { withResets } from "../merge/merge.js";
import { outdatedSince, rememberedDependents } from "../merge/parent.js";
import { isUpdated, type Note, toVisit, type Visit } from "./visit.js";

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
