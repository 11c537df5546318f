import { checkClash, SNAPSHOT_PREFIX, type Snapshot } from "../../query/index.js";
import { StateError } from "../error.js";
import { isObject } from "../memory/exact-json.js";
import { isBuilding } from "../request/request.js";
import { isRestored, type Visit } from "../request/visit.js";
import { serialize } from "./links.js";
import { inboxLine, isHeld, isUnstoredPrefetch } from "./unstored.js";

/** A snapshot without its fields. */
type Varying = Omit<Snapshot, "fields">;

function toVarying(visit: Visit, cacheable: boolean): Varying {
  const { model, merged } = visit;
  const texts = model.fields.map((field) => {
    const value = merged.values[field.index];
    return value === field.initial ? "" : serialize(field, value);
  });
  visit.at ??= Date.now();
  const snapshot: Varying = { texts, at: visit.at };
  if (model.short) snapshot.short = true;
  if (model.redirects) Object.assign(snapshot, { redirects: true, anchor: model.anchor });
  // A build sends no cookie, and reading the environment is slow.
  if (!visit.incoming.header && isBuilding()) return { ...snapshot, built: true };
  if (model.pin || !merged.bare) snapshot.pin = true;
  if (isRestored(visit)) snapshot.restored = true;
  for (const { source, ...problem } of merged.problems) {
    if (source === "cookie") continue;
    snapshot.problems ??= [];
    snapshot.problems.push(problem);
  }
  if (visit.remember) snapshot.inbox = inboxLine(visit);
  // A browser's cache replays an answer without its Set-Cookie.
  if ((cacheable && visit.change) || isUnstoredPrefetch(visit) || isHeld(visit))
    snapshot.unstored = true;
  return snapshot;
}

function checkBody(body: unknown): asserts body is object | null | undefined {
  if (body != null && !isObject(body)) {
    throw new StateError("A view's data must be an object. Wrap it, as in view.json({ items }).");
  }
}

/** `toLoaderData` of one view as JSON, of which the fields' part was written at definition. */
export function toLoaderJson(body: unknown, visit: Visit): string {
  checkBody(body);
  const own = JSON.stringify({ ...body }).slice(1, -1);
  const varying = JSON.stringify(toVarying(visit, false)).slice(1);
  return `{${own}${own && ","}${visit.model.snapshotHead}${varying}}`;
}

/** `body` with the snapshots that the hook reads. The first view is the route's own. */
export function toLoaderData(body: unknown, visits: Visit[], headers?: Headers): object {
  checkBody(body);
  const names = visits.map((visit) => visit.model.name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) {
    throw new StateError(
      `One response has two views of "${twice}". For two lists on a page, define two states with names of their own, and give one a \`prefix\`.`,
    );
  }
  try {
    if (visits.length > 1) checkClash(visits.map((visit) => visit.model));
  } catch (error) {
    throw new StateError((error as Error).message);
  }
  const cacheable = /\bmax-age=0*[1-9]/i.test(headers?.get("Cache-Control") ?? "");
  const data: Record<string, unknown> = { ...body };
  for (const visit of visits) {
    data[SNAPSHOT_PREFIX + visit.model.name] = {
      fields: visit.model.packed,
      ...toVarying(visit, cacheable),
    };
  }
  return data;
}
