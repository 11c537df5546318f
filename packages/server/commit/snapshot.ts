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
import { checksumOf, noteFor } from "../merge/parent.js";
import { attributesFor, hasSignedOut, isRestored, mayWrite, type Visit } from "../open/visit.js";
import { type Incoming, isBuilding } from "../request/request.js";

// A script cannot read the memory. So a second cookie has a checksum of the view in it, and the hook compares
// that with the checksum in its snapshot.

/** The characters that are kept of a keyed checksum, which is 66 bits. A plain one is shorter. */
export const CHECKSUM_LENGTH = 11;

/** Stands for a checksum that nobody has waited for. No cookie has it, so the hook writes the inbox. */
const UNKNOWN = "?";

/** A view needs its checksum twice, for the snapshot and for the cookie. */
const known = new WeakMap<Visit, string>();

/** Whether a call keeps the checksum's cookie, which serves only the hook. */
export function keepsChecksum({ exchange, entry }: Pick<Incoming, "exchange" | "entry">): boolean {
  return exchange ? exchange.isInFramework : entry === "loadInBrowser";
}

/** The text that tells one remembered view from another. It is "" for the default view. */
function describe(visit: Visit): string {
  const { definition, merged, parent, incoming } = visit;
  if (!keepsChecksum(incoming)) return "";
  const text = definition.remembered
    .map((field) => field.shared && serializeChosen(visit, field))
    .filter(Boolean)
    .join("&");
  return text && text + noteFor(definition, merged, parent);
}

async function signView(visit: Visit): Promise<void> {
  const text = describe(visit);
  if (!text) return;
  const tag = await visit.definition.cookie.checksumSigner!.sign(`${visit.names.cookie}=${text}`);
  known.set(visit, tag.slice(0, CHECKSUM_LENGTH));
}

/** Works out the checksums of the encrypted views among these, which Web Crypto cannot do at once. */
export function signViews(visits: Visit[]): Promise<unknown> | undefined {
  const isUnsigned = (visit: Visit): boolean =>
    visit.definition.cookie.isEncrypted && !known.has(visit);
  return visits.some(isUnsigned) ? Promise.all(visits.filter(isUnsigned).map(signView)) : undefined;
}

/** The checksum of a view. The default view has none. An encrypted one must have passed `signViews`. */
export function checksumOfView(visit: Visit): string | undefined {
  if (known.has(visit)) return known.get(visit);
  const text = describe(visit);
  if (!text) return undefined;
  if (visit.definition.cookie.isEncrypted) return UNKNOWN;
  const checksum = checksumOf(text);
  known.set(visit, checksum);
  return checksum;
}

/** A text that changes when the state's view becomes somebody else's: with its scope, or else with a sign-out. */
function ownerOf({ scope, names, definition, incoming }: Visit): string {
  if (scope === undefined) return "unknown";
  if (scope !== null) return names.cookie.slice(definition.cookie.names.cookie.length);
  const signOut = lastSignOutIn(incoming.header);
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
