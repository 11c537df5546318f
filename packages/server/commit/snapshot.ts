import { isPrefetch } from "../../cookies/index.js";
import { INBOX_HOLD, type InboxLine, NOTE, type Snapshot, writeInbox } from "../../query/index.js";
import { serializeChosen, toLinkPart } from "../merge/layers.js";
import { noteFor } from "../merge/parent.js";
import { isRestored, mayWrite, type Visit } from "../open/visit.js";
import { isBuilding, isDocument } from "../request/request.js";
import { attributesFor } from "./lines.js";

// What the hook is told about a view. An answer that may never reach the screen sets no cookie. If it
// does reach the screen, the snapshot says `unstored`, and the hook writes the inbox.

function inboxLine(visit: Visit): InboxLine {
  return [`${visit.names.inbox}=`, attributesFor(visit).inbox];
}

export function fitsInbox(visit: Visit): boolean {
  const { fields, serialized } = toLinkPart(visit);
  const note = noteFor(visit.definition, visit.merged, visit.parent);
  return !!writeInbox(inboxLine(visit), { fields, serialized: { ...serialized, [NOTE]: note } });
}

export function isUnstoredPrefetch(visit: Visit): boolean {
  const { request } = visit.incoming;
  return !!visit.change && mayWrite(visit) && !!request && isPrefetch(request);
}

/** Whether the hook has said that this request may be a fetcher's, which must not overtake the page's. */
export function isHeld(visit: Visit): boolean {
  const { inbox, merged, incoming } = visit;
  if (merged.bare || !inbox?.endsWith(INBOX_HOLD)) return false;
  return incoming.request?.method === "GET" && !isDocument(incoming.request) && fitsInbox(visit);
}

function toSnapshot(visit: Visit, own: Headers | undefined): Snapshot {
  const { definition, merged, incoming } = visit;
  const texts = definition.fields.map((field) => serializeChosen(visit, field));
  const snapshot: Snapshot = { fields: definition.packed, texts, at: visit.answeredAt() };
  if (definition.short) snapshot.short = true;
  if (definition.redirects) Object.assign(snapshot, { redirects: true, anchor: definition.anchor });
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
  if (visit.isAside) snapshot.aside = true;
  if (definition.pin || !(merged.bare || visit.guess)) snapshot.pin = true;
  if (mayWrite(visit)) snapshot.inbox = inboxLine(visit);
  if (visit.guess) return { ...snapshot, guess: true };
  // A browser's cache replays an answer without its Set-Cookie.
  const isCacheable = !!own && /\bmax-age=0*[1-9]/i.test(own.get("Cache-Control") ?? "");
  if ((isCacheable && visit.change) || isUnstoredPrefetch(visit) || isHeld(visit) || visit.isAside)
    snapshot.unstored = true;
  return snapshot;
}

/** The members that the loader's data gains. `own` are the headers that the app has given the response. */
export function toSnapshots(visits: Visit[], own?: Headers): Record<string, Snapshot> {
  const snapshots: Record<string, Snapshot> = {};
  for (const visit of visits) snapshots[visit.definition.snapshotKey] = toSnapshot(visit, own);
  return snapshots;
}

/** The same members as JSON. Most of that is about the fields, and has been written at definition. */
export function toSnapshotsJson(visits: Visit[], own?: Headers): string {
  const members = visits.map((visit) => {
    const snapshot: Partial<Snapshot> = toSnapshot(visit, own);
    snapshot.fields = undefined;
    return visit.definition.snapshotHead + JSON.stringify(snapshot).slice(1);
  });
  return members.join();
}
