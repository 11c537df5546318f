import { lastSignOutIn } from "../../cookies/index.js";
import {
  byId,
  fieldsOf,
  type LoadedState,
  type Serialized,
  type Snapshot,
  statesIn,
} from "../../query/index.js";
import { serializeChosen } from "../merge/layers.js";
import { hasSignedOut, isRestored, mayWrite, type Visit } from "../open/visit.js";
import { isBuilding } from "../request/request.js";
import { checksumOfView } from "./checksum.js";
import { attributesFor } from "./lines.js";

/** A text that changes when the state's view becomes somebody else's: with its scope, or else with a sign-out. */
function ownerOf({ scope, names, definition, jar }: Visit): string {
  if (scope === undefined) return "unknown";
  if (scope !== null) return names.cookie.slice(definition.cookie.names.cookie.length);
  const signOut = lastSignOutIn(jar);
  return signOut && definition.fields.some((field) => field.shared) ? `${signOut}` : "";
}

/** What the hook is told about a view. */
function toSnapshot(visit: Visit): Snapshot {
  const { definition, merged, incoming } = visit;
  const texts = definition.fields.map((field) => serializeChosen(visit, field));
  const snapshot: Snapshot = { fields: definition.packed, texts };
  if (definition.short) snapshot.short = true;
  if (definition.redirects) snapshot.redirects = true;
  if (definition.anchor) snapshot.anchor = definition.anchor;
  if (definition.redirectsAlways) snapshot.redirectsAlways = true;
  if (definition.parent) snapshot.parent = definition.parent.name;
  if (!definition.remembered.length) snapshot.remembersNothing = true;
  // A build sends no cookie, and reading the environment is slow.
  if (!incoming.header && isBuilding(incoming.request)) return { ...snapshot, built: true };
  if (isRestored(visit)) snapshot.restored = true;
  for (const { source, ...problem } of merged.problems) {
    if (source === "cookie" && problem.message !== visit.guess) continue;
    snapshot.problems ??= [];
    snapshot.problems.push(problem);
  }
  if (snapshot.remembersNothing) return snapshot;
  const owner = ownerOf(visit);
  if (owner) snapshot.owner = owner;
  if (visit.guess) snapshot.guess = true;
  else if (definition.pin || !merged.bare) snapshot.pin = true;
  if (!mayWrite(visit) || hasSignedOut(visit)) return snapshot;
  snapshot.cookie = [visit.names.readable, attributesFor(visit).readable];
  const checksum = checksumOfView(visit);
  if (checksum) snapshot.checksum = checksum;
  return snapshot;
}

/** The members that the loader's data gains. */
export function toSnapshots(visits: Visit[]): Record<string, Snapshot> {
  const snapshots: Record<string, Snapshot> = {};
  for (const visit of visits) snapshots[visit.definition.snapshotKey] = toSnapshot(visit);
  return snapshots;
}

/** The same members as JSON. Most of that is about the fields, and has been written at definition. */
export function toSnapshotsJson(visits: Visit[]): string {
  const members = visits.map((visit) => {
    const snapshot: Partial<Snapshot> = toSnapshot(visit);
    snapshot.fields = undefined;
    return visit.definition.snapshotHead + JSON.stringify(snapshot).slice(1);
  });
  return members.join();
}

/** These views as the hook would have them: their states in the same order, and their values. */
export function unpackView(visits: Visit[]): { states: LoadedState[]; view: Serialized } {
  const states = statesIn(toSnapshots(visits));
  return { states, view: byId(fieldsOf(states), (field) => field.loaded) };
}
