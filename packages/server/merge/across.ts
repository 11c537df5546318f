import { Bad, shorten } from "../problem.js";
import type { ServerField } from "../schema/field.js";
import { type Model, toState, type Values } from "../schema/model.js";
import { accept, isDefault } from "../schema/value.js";
import { Refusal, run } from "../schema/zod.js";
import type { Merged } from "./layers.js";

/** Runs the checks across fields, and takes what an `.overwrite()` of the object makes. */
export function checkAcross(model: Model, values: Values): Refusal | undefined {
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
export function enforceChecks(model: Model, { values, sources, problems }: Merged): void {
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
