import {
  type Field,
  findInQuery,
  type Serialized,
  searchIn,
  splitTexts,
} from "../../query/index.js";

/** Gives a text that is equal for any order of a list of scalars, also under a record's keys. */
function inAnyOrder(field: Field, serialized: string): string {
  if (field.kind === "json") return serialized;
  return JSON.stringify(
    (field.list ? splitTexts(field, serialized) : serialized.split("&")).sort(),
  );
}

/** Whether a link has this view. A field with `resetOn`, such as the page, counts only if the link sets it. */
export function isLinkTo(fields: Field[], view: Serialized, link: string): boolean {
  return fields.every((field) => {
    const linked = findInQuery(fields, field, searchIn(link)) ?? field.serializedDefault;
    const isIgnored = !field.shared || (field.resetOn.length && linked === field.serializedDefault);
    return isIgnored || inAnyOrder(field, linked) === inAnyOrder(field, view[field.name]!);
  });
}
