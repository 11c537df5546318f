import { DEFAULT_DATE, INBOX_LIMIT, writePlain } from "../../query/index.js";
import { BadItems, mapItems } from "../params/lists.js";
import { Bad, type Problem, StateError, shorten, type Value } from "../problem.js";
import {
  accept,
  fromParams,
  fromStored,
  isDefault,
  isSame,
  type ServerField,
  validate,
} from "../schema/field.js";
import { MARKER, type Model, toState, type Values } from "../schema/model.js";
import { Refusal, run } from "../schema/zod.js";
import type { Source } from "../types.js";
import { collect, type Sent } from "./collect.js";
import type { Layers, Merged, MergedState, Params, Stored } from "./layers.js";
import { noteIn, outdatedBy, outdatedSince, rememberedDependents } from "./parent.js";

/** The value that one layer gives a field. */
interface Given {
  field: ServerField;
  value: Value;
  source: Source;
}

/** All values of one layer, by field name. */
type Change = Map<string, Given>;

/** Merges the layers field by field. A later one wins: defaults, cookie, inbox, query, form. */
export function merge(model: Model, layers: Layers): Merged {
  const { stored, inbox, onScreen, isSignedOut, query, form, isWhole, parent } = layers;
  const merged = fromCookie(model, stored);
  if (parent) applyNote(model, merged, stored.note ?? "", parent);
  if (inbox) applyInbox(model, merged, inbox, parent);
  if (onScreen) applyInbox(model, merged, onScreen, parent);
  if (isSignedOut) keepPersonal(model, merged);
  if (query || isWhole) applyQuery(model, merged, query ?? new URLSearchParams(), !!isWhole);
  if (form) applyForm(model, merged, form, parent);
  if (model.across) enforceChecks(model, merged);
  return merged;
}

/** The good items of a refused list, if they make a valid one. `read` is the list before its checks. */
function findGoodItems(field: ServerField, read: Value | Bad): BadItems | undefined {
  const { list, element, catches, itemTakesText, kind } = field.shape;
  const items = read instanceof BadItems ? read.good : read;
  if (!list || catches || !Array.isArray(items)) return undefined;
  const checked = mapItems(items, (item) => {
    const accepted = kind.accept(item);
    const output =
      accepted instanceof Bad || !element || itemTakesText ? accepted : run(element, accepted);
    return output instanceof Bad ? output : accepted;
  });
  const faults = [read, checked].filter((one) => one instanceof BadItems);
  const good = checked instanceof BadItems ? checked.good : checked;
  if (!faults.length || !Array.isArray(good) || !good.length) return undefined;
  const valid = validate(field, good);
  const refused = faults.flatMap((fault) => fault.refused);
  return Array.isArray(valid) ? new BadItems(faults[0]!.reason, valid, refused) : undefined;
}

/** A value that a layer has given a field, and that is refused. */
interface Fault {
  /** What the problem's sentence begins with. */
  subject: string;
  source: Problem["source"];
  bad: Bad;
  /** The value before its checks. */
  read: Value | Bad;
  /** The field keeps what the earlier layers have given it. */
  keeps?: boolean;
}

/** Lists the problem with a refused value, and gives what the field has in its place. */
function replaceBad(merged: Merged, field: ServerField, fault: Fault): Given {
  const { subject, source, bad, read } = fault;
  const items = findGoodItems(field, read);
  const names = items?.refused.map((item) => JSON.stringify(writePlain(item))).join(", ");
  const message = items
    ? `${subject} ${items.reason}. It is used without ${shorten(names!)}.`
    : `${subject} ${bad.reason}.`;
  merged.problems.push({ field: field.name, source, message });
  if (items) return { field, value: items.good, source };
  if (!fault.keeps || field.shape.catches)
    return { field, value: field.catchValue, source: "default" };
  return { field, value: merged.values[field.index], source: merged.sources[field.index]! };
}

function fromCookie(model: Model, { object, fault, migrated }: Stored): Merged {
  const values = model.defaultValues.slice();
  const sources = values.map((): Source => "default");
  const problems: Problem[] = fault ? [{ source: "cookie", message: fault }] : [];
  const merged = {
    values,
    sources,
    problems,
    held: { values, sources },
    repaired: false,
    bare: true,
  };
  for (const field of object ? model.remembered : []) {
    if (!Object.hasOwn(object!, field.key)) continue;
    const read = fromStored(field, object![field.key]);
    const valid = read instanceof Bad ? read : validate(field, read);
    if (valid instanceof Bad) {
      const subject = `The remembered "${field.name}"`;
      const kept = replaceBad(merged, field, { subject, source: "cookie", bad: valid, read });
      values[field.index] = kept.value;
      sources[field.index] = kept.source;
    } else {
      values[field.index] = valid;
      sources[field.index] = "cookie";
    }
  }
  merged.held = { values: values.slice(), sources: sources.slice() };
  merged.repaired = !!migrated || problems.length > 0;
  return merged;
}

/** Resets what the cookie holds of fields that were chosen under another view of the parent. */
function applyNote(model: Model, merged: Merged, note: string, parent: MergedState): void {
  const dependents = rememberedDependents(model, merged);
  const outdated = outdatedBy(dependents, note, parent);
  // The cookie needs a new note even if the address spells the same values again.
  merged.repaired ||= (note ? outdated : dependents).length > 0;
  applyResets(model, merged, outdated);
}

/** Gives all other fields their defaults. That is no change of the visitor's, and so resets no personal field. */
function keepPersonal({ fields }: Model, { values, sources }: Merged): void {
  for (const { index, defaultValue } of fields.filter((field) => !field.isPersonal)) {
    values[index] = defaultValue;
    sources[index] = "default";
  }
}

export function hasSharedField(sent: Map<ServerField, Sent>): boolean {
  for (const field of sent.keys()) if (field.shared) return true;
  return false;
}

/** Whether a query has neither a shared parameter of the state nor its marker. */
export function isBare(
  model: Model,
  query: URLSearchParams,
  sent = collect(model, query, true),
): boolean {
  if (hasSharedField(sent)) return false;
  return !(model.redirects && query.getAll(MARKER).includes(model.name));
}

function applyQuery(model: Model, merged: Merged, query: URLSearchParams, isWhole: boolean): void {
  const sent = collect(model, query, true);
  merged.bare = isBare(model, query, sent);
  const isShortLink = isWhole || (model.short && !merged.bare);
  const whole = isShortLink ? model.fields.filter((field) => field.shared) : [];
  applyParams(model, merged, sent, "url", whole);
}

/**
 * Applies an inbox, which can set only what a URL can. One shared field in it stands for the whole view, and a
 * personal field that it lacks stays as it is.
 */
function applyInbox(model: Model, merged: Merged, inbox: string, parent?: MergedState): void {
  const sent = collect(model, new URLSearchParams(inbox.length > INBOX_LIMIT ? "" : inbox), false);
  for (const field of sent.keys()) if (!field.inInbox) sent.delete(field);
  if (!sent.size) return;
  // Up to version 0.2, an inbox began with "?". Unless it said "keep", whatever it lacked was default.
  const isOld = inbox.startsWith("?");
  const hasView = hasSharedField(sent);
  const whole = model.remembered.filter((field) =>
    isOld && !inbox.includes("&=keep") ? field.params.length : hasView && field.shared,
  );
  applyParams(model, merged, sent, "cookie", whole);
  if (!parent) return;
  const fields = [...sent.keys()];
  applyResets(model, merged, outdatedBy(fields, noteIn(inbox, fields, parent), parent));
}

/** Applies a posted form. If that changes the parent, it resets the dependent fields that it does not name. */
function applyForm(model: Model, merged: Merged, form: Params, parent?: MergedState): void {
  merged.beforeForm = { values: [...merged.values], sources: [...merged.sources] };
  const outdated = parent ? outdatedSince(model, parent.merged.beforeForm!, parent) : [];
  applyParams(model, merged, collect(model, form, false), "form", outdated);
}

function applyResets(model: Model, merged: Merged, fields: ServerField[]): void {
  if (fields.length) applyParams(model, merged, new Map(), "cookie", fields);
}

/** Whether a parameter asks for a date's moving default, and does not spell a day. */
function asksForDefault(
  { today, defaultValue }: ServerField,
  { texts }: Sent,
  value: Value,
): boolean {
  return !!today && value === defaultValue && (!texts[0] || texts[0] === DEFAULT_DATE);
}

/** Applies the parameters of one layer. The fields in `whole` are default unless they were sent. */
function applyParams(
  model: Model,
  merged: Merged,
  sent: Map<ServerField, Sent>,
  source: Problem["source"],
  whole: ServerField[],
): void {
  const change: Change = new Map();
  for (const field of whole)
    change.set(field.name, { field, value: field.defaultValue, source: "default" });
  for (const [field, own] of sent) {
    const value = fromParams(field, own, merged.values[field.index]);
    if (value instanceof Bad) {
      const read = field.preprocess && !field.format ? value : field.read(own.texts, own.keys);
      // A link must show everybody the same view. A setting or a visitor's own change has no such duty.
      if (source === "cookie") merged.refusedInInbox = [...(merged.refusedInInbox ?? []), field];
      const keeps = !field.shared || merged.refusedInInbox?.includes(field);
      const fault = { subject: `Parameter "${own.param}"`, source, bad: value, read, keeps };
      change.set(field.name, replaceBad(merged, field, fault));
    } else {
      const isDefault = asksForDefault(field, own, value);
      change.set(field.name, { field, value, source: isDefault ? "default" : source });
    }
  }
  applyChange(model, merged, change);
}

/** Applies the values of one layer, and resets the fields that depend on those which change. */
function applyChange({ resettable }: Model, { values, sources }: Merged, change: Change): void {
  function isChanged(name: string): boolean {
    const own = change.get(name);
    return !!own && !isSame(own.field, own.value, values[own.field.index]);
  }
  const isReset = (field: ServerField): boolean =>
    !change.has(field.name) && field.resetOn.some(isChanged);
  // One reset can cause another.
  for (let field = resettable.find(isReset); field; field = resettable.find(isReset))
    change.set(field.name, { field, value: field.defaultValue, source: "default" });
  for (const { field, value, source } of change.values()) {
    if (!isSame(field, value, values[field.index])) values[field.index] = value;
    sources[field.index] = source;
  }
}

/** Applies a change by server code to a copy of `merged`. It throws for a bad value. */
export function applyPatch(model: Model, merged: Merged, patch: object): Merged {
  const change: Change = new Map();
  for (const [name, given] of Object.entries(patch)) {
    const field = model.byName.get(name);
    const value = field ? validate(field, given) : new Bad("is not in the schema");
    if (value instanceof Bad) {
      throw new StateError(`Field "${name}" of "${model.name}" ${value.reason}.`);
    }
    change.set(name, { field: field!, value, source: given === undefined ? "default" : "update" });
  }
  const next = { ...merged, values: merged.values.slice(), sources: merged.sources.slice() };
  applyChange(model, next, change);
  const refusal = model.across && checkAcross(model, next.values);
  if (refusal) throw new StateError(`The changed state of "${model.name}" ${refusal.reason}.`);
  return next;
}

/** Applies what a form and `update` have changed in another view of the same state. */
export function applyChangesOf(
  model: Model,
  merged: Merged,
  other: { merged: Merged; opened: Merged },
): void {
  const change: Change = new Map();
  for (const field of model.fields) {
    const value = other.merged.values[field.index];
    const source = other.merged.sources[field.index]!;
    if (source !== "form" && source !== "update" && value === other.opened.values[field.index])
      continue;
    const isDefault = source === "default" || isSame(field, value, field.defaultValue);
    change.set(field.name, { field, value: isDefault ? field.defaultValue : value, source });
  }
  applyChange(model, merged, change);
  if (model.across) enforceChecks(model, merged);
}

/** A copy with these fields, and those that they reset, at their defaults. */
export function withResets(model: Model, merged: Merged, fields: ServerField[]): Merged {
  const { values, sources, problems } = merged;
  const next = { ...merged, values: [...values], sources: [...sources], problems: [...problems] };
  applyResets(model, next, fields);
  if (model.across) enforceChecks(model, next);
  return next;
}

/** Runs the checks across fields, and takes what an `.overwrite()` of the object makes. */
function checkAcross(model: Model, values: Values): Refusal | undefined {
  const output = run(model.across!, toState(model, values));
  if (output instanceof Refusal) return output;
  for (const field of model.fields) {
    const member = Object(output)[field.name];
    // An absent member is unset, also where a request's `defaults` give the field a value.
    const value = member === undefined ? field.schemaDefault : accept(field, member);
    if (!(value instanceof Bad)) {
      values[field.index] = isDefault(field, value) ? field.defaultValue : value;
    }
  }
}

/** Resets fields until the checks across them pass. */
function enforceChecks(model: Model, { values, sources, problems }: Merged): void {
  const isSet = (field: ServerField | undefined): field is ServerField =>
    !!field && values[field.index] !== field.defaultValue;

  const source = (["form", "url"] as const).find((one) => sources.includes(one)) ?? "cookie";

  for (let refusal = checkAcross(model, values); refusal; refusal = checkAcross(model, values)) {
    const set = model.fields.filter(isSet);
    if (!set.length) return;
    const named = refusal.issues.map((issue) => model.byName.get(issue.path[0] as string));
    refusal.issues.forEach((issue, place) => {
      const field = named[place];
      const subject = field ? `"${field.name}"` : `The state "${model.name}"`;
      const message = `${subject} is refused: ${shorten(issue.message)}.`;
      if (!problems.some((problem) => problem.message === message)) {
        problems.push({ ...(field && { field: field.name }), source, message });
      }
    });
    // A link may not reset what only server code changes, unless nothing else helps.
    const choices = [
      named.includes(undefined) ? [] : named.filter(isSet),
      set.filter((field) => field.params.length),
      set,
    ];
    for (const field of choices.find((choice) => choice.length)!) {
      values[field.index] = field.defaultValue;
      sources[field.index] = "default";
    }
  }
}
