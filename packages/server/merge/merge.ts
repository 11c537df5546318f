import { INBOX_LIMIT } from "../../query/index.js";
import { StateError } from "../error.js";
import { Bad, type Problem } from "../problem.js";
import { MARKER } from "../schema/anchor.js";
import type { ServerField } from "../schema/field.js";
import type { Model } from "../schema/model.js";
import { fromParams, fromStored, isSame, settle } from "../schema/value.js";
import { checkAcross, enforceChecks } from "./across.js";
import { collect, type Sent } from "./collect.js";
import type { Layers, Merged, Source, Stored } from "./layers.js";

/** Later wins, field by field: defaults, cookie, inbox, query, form. */
export function merge(model: Model, { stored, inbox, query, form, isWhole }: Layers): Merged {
  const merged = fromCookie(model, stored);
  if (inbox) applyInbox(model, merged, inbox);
  if (query || isWhole) applyQuery(model, merged, query ?? new URLSearchParams(), !!isWhole);
  if (form) applyParams(model, merged, collect(model, form, false), "form", []);
  if (model.across) enforceChecks(model, merged);
  return merged;
}

function fromCookie(model: Model, { object, fault, migrated }: Stored): Merged {
  const values = model.initial.slice();
  const sources: Merged["sources"] = [];
  const problems: Problem[] = fault ? [{ source: "cookie", message: fault }] : [];
  for (const field of object ? model.remembered : []) {
    if (!Object.hasOwn(object!, field.key)) continue;
    const read = fromStored(field, object![field.key]);
    const value = read instanceof Bad ? read : settle(field, read);
    if (value instanceof Bad) {
      const message = `The remembered "${field.name}" ${value.reason}.`;
      problems.push({ field: field.name, source: "cookie", message });
      values[field.index] = field.substitute;
    } else {
      values[field.index] = value;
      sources[field.index] = "cookie";
    }
  }
  const repaired = !!migrated || problems.length > 0;
  return { values, sources, problems, held: values.slice(), repaired, bare: true };
}

/** Whether a query has no shared parameter of the state. */
export function isBare(
  model: Model,
  query: URLSearchParams,
  sent = collect(model, query, true),
): boolean {
  for (const field of sent.keys()) if (field.shared) return false;
  return !(model.redirects && query.getAll(MARKER).includes(model.name));
}

function applyQuery(model: Model, merged: Merged, query: URLSearchParams, isWhole: boolean): void {
  const sent = collect(model, query, true);
  merged.bare = isBare(model, query, sent);
  const isShortLink = isWhole || (model.short && !merged.bare);
  const whole = isShortLink ? model.fields.filter((field) => field.shared) : [];
  applyParams(model, merged, sent, "url", whole);
}

/** An inbox holds a whole view, and can set only what a URL can. */
function applyInbox(model: Model, merged: Merged, inbox: string): void {
  const sent = collect(model, new URLSearchParams(inbox.length > INBOX_LIMIT ? "" : inbox), false);
  for (const field of sent.keys()) if (!field.remembered) sent.delete(field);
  if (!sent.size) return;
  const whole = model.remembered.filter((field) => field.params.length);
  applyParams(model, merged, sent, "cookie", whole);
}

/** `whole`: the fields that are default unless they were sent. */
function applyParams(
  model: Model,
  merged: Merged,
  sent: Map<ServerField, Sent>,
  source: Source,
  whole: ServerField[],
): void {
  const change = new Map<ServerField, unknown>();
  for (const field of whole) change.set(field, field.initial);
  for (const [field, own] of sent) {
    const value = fromParams(field, own, merged.values[field.index]);
    if (value instanceof Bad) {
      const message = `Parameter "${own.param}" ${value.reason}.`;
      merged.problems.push({ field: field.name, source, message });
    }
    change.set(field, value instanceof Bad ? field.substitute : value);
  }
  applyChange(model, merged, change, source);
}

function applyChange(
  { resets }: Model,
  { values, sources }: Merged,
  change: Map<ServerField, unknown>,
  source: Source | undefined,
): void {
  const differs = (field: ServerField) => !isSame(field, change.get(field), values[field.index]);
  // A Map's iteration reaches what is added during it, so a reset can cause further ones.
  for (const field of change.keys()) {
    const dependents = resets.get(field.name);
    if (!dependents || !differs(field)) continue;
    for (const other of dependents) if (!change.has(other)) change.set(other, other.initial);
  }
  for (const [field, value] of change) {
    if (differs(field)) values[field.index] = value;
    sources[field.index] = source;
  }
}

/** A change by server code. It throws for a bad value, and leaves `merged` as it was. */
export function applyPatch(model: Model, merged: Merged, patch: object): Merged {
  const change = new Map<ServerField, unknown>();
  for (const [name, given] of Object.entries(patch)) {
    const field = model.byName.get(name);
    const value = field ? settle(field, given) : new Bad("is not in the schema");
    if (value instanceof Bad) {
      throw new StateError(`Field "${name}" of "${model.name}" ${value.reason}.`);
    }
    change.set(field!, value);
  }
  const next = { ...merged, values: merged.values.slice(), sources: merged.sources.slice() };
  applyChange(model, next, change, undefined);
  const refusal = model.across && checkAcross(model, next.values);
  if (refusal) throw new StateError(`The changed state of "${model.name}" ${refusal.reason}.`);
  return next;
}

/** A copy with every field of a link at its default. */
export function resetShared(model: Model, merged: Merged): Merged {
  const { values, sources, problems } = merged;
  const next = { ...merged, values: [...values], sources: [...sources], problems: [...problems] };
  applyQuery(model, next, new URLSearchParams(), true);
  if (model.across) enforceChecks(model, next);
  return next;
}
