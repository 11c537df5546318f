import { isJoined, joinTexts, type LoadedState, type PageField } from "../../query/index.js";
import { checkPatch, reportKeyed } from "../store/warnings.js";

// Controls deal in texts: the values of a field's parameter, before they are encoded for a link.

/** The field of this name, if a control's texts can change it. */
export function findWritable(state: LoadedState, name: string): PageField | undefined {
  const field = state.fields.find((own) => own.name === name && own.params[0]);
  if (process.env.NODE_ENV !== "production") {
    checkPatch(state, { [name]: undefined });
    if (field?.keyed) reportKeyed(state, name);
  }
  return field?.keyed ? undefined : field;
}

/** Serializes what a box holds. An emptied number or date means the default. */
export function serializeText(field: PageField, text: string): string {
  const { kind, format, list, today } = field;
  if (!text && !list && (kind !== "string" || today)) return field.serializedDefault;
  if (isJoined(format)) {
    // A box turns a pasted column of numbers into a row with spaces. People type a space after a comma.
    const row =
      kind === "number" || kind === "bigint" ? text.replace(/(\d)[ \t\n]+/g, "$1,") : text;
    return joinTexts(field, row.trim().split(/\s*,\s*/));
  }
  // What an input for a date leaves out of ISO 8601 is added, so that equal dates are serialized alike.
  const isDate =
    kind === "date" && !format && /^\d{4}-\d\d-\d\d(T\d\d(:\d\d){1,2}(\.\d+)?)?$/.test(text);
  return joinTexts(field, [isDate ? text + "0000-00-00T00:00:00.000Z".slice(text.length) : text]);
}
