import type { Field, LoadedState } from "../../query/index.js";
import { reportOnce } from "../store/warnings.js";

// For development: finds bound controls that cannot show their field, and says what to do instead.

function remedyForDate(
  { name, format }: Field,
  { type, dataset }: HTMLInputElement,
): string | undefined {
  if (["month", "week", "time"].includes(type))
    return "Make the field a string, or use a date input.";
  if (type !== "datetime-local")
    return dataset.as && "Remove `as`, which is for an input of that type.";
  if (format === "day") return 'Remove the format "day", which drops the time.';
  return dataset.as || format ? undefined : `Use bind("${name}", { as: "datetime-local" }).`;
}

function findRemedy(field: Field, control: HTMLInputElement): string | undefined {
  const { name, format, each, kind } = field;
  const { type, dataset } = control;
  const isList = field.list && (!format || format === "comma" || each);
  const isBoolean = field.checkable && !field.list && !format;
  if (type === "file") return "A file cannot be in a link. Use another control.";
  if (type === "radio" && isList) return "A list needs checkboxes or a multiple select.";
  if (type === "checkbox" || type === "radio") {
    if (dataset.as === "value" || (type === "checkbox" && isBoolean && !dataset.as))
      return undefined;
    return dataset.as ? "Remove `as`." : `Give each one its value: bind("${name}", { value }).`;
  }
  if (type === "select-multiple")
    return isList ? undefined : "Remove `multiple`, or make the field a list.";
  if (isList && (type === "select-one" || !format))
    return 'A list needs checkboxes or a multiple select. For a text box, give the field the format "comma".';
  if (isBoolean && type !== "select-one")
    return "A boolean needs a checkbox, radio buttons or a select.";
  if (isBoolean && !dataset.as) return `Use bind("${name}", { as: "select" }).`;
  if ((type === "range" || type === "color") && field.serializedDefault === field.prefix)
    return "This control cannot be empty. Give the field a default.";
  return kind === "date" ? remedyForDate(field, control) : undefined;
}

export function reportMismatches(loaded: LoadedState): void {
  for (const control of document.querySelectorAll<HTMLInputElement>("[data-cookie-state]")) {
    const field = loaded.fields.find(({ params }) => params[0] === control.name);
    const remedy =
      field && control.dataset.cookieState === loaded.name && findRemedy(field, control);
    if (remedy)
      reportOnce(
        loaded,
        `A bound control of the type "${control.type}" cannot show "${field.name}". ${remedy}`,
      );
  }
}
