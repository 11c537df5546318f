import { type Field, joinTexts, splitTexts } from "../../query/index.js";
import { findValue, type Optimistic, viewOf } from "../optimistic/value.js";
import type { LoadedState } from "../router/loaded-state.js";
import { checkPatch, reportKeyed } from "../store/warnings.js";

// Controls deal in texts: the values of a field's parameter, before they are encoded for a link.

/** The field of this name, if a control's texts can change it. */
export function findWritable(loaded: LoadedState, name: string): Field | undefined {
  const field = loaded.fields.find((field) => field.name === name && field.params.length);
  if (process.env.NODE_ENV !== "production") {
    checkPatch(loaded, { [name]: undefined });
    if (field?.keyed) reportKeyed(loaded, name);
  }
  return field?.keyed ? undefined : field;
}

export function textsOf(loaded: LoadedState, field: Field, values: Optimistic[]): string[] {
  return splitTexts(field, viewOf(loaded, values)[field.name]!);
}

/** What a bound input holds, while it has the focus. */
export function typedText(
  loaded: LoadedState,
  field: Field,
  values: Optimistic[],
): string | undefined {
  const value = findValue(values, loaded, field);
  return value?.stage === "typed" ? value.text : undefined;
}

/**
 * Serializes a control's texts. An emptied number or date means the default, but an empty option of
 * a select is a choice.
 */
export function serializeTexts(field: Field, texts: string[], isChoice?: boolean): string {
  const mayBeEmpty = isChoice || field.list || (field.kind === "string" && !field.today);
  if (!texts[0] && !mayBeEmpty) return field.serializedDefault;
  // What an input for a date leaves out of ISO 8601 is added, so that equal dates are serialized alike.
  const isDate =
    field.kind === "date" &&
    !field.format &&
    /^\d{4}-\d\d-\d\d(T\d\d(:\d\d){1,2}(\.\d+)?)?$/.test(texts[0]!);
  return joinTexts(
    field,
    isDate ? [texts[0] + "0000-00-00T00:00:00.000Z".slice(texts[0]!.length)] : texts,
  );
}
