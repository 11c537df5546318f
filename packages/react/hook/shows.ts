import {
  type Field,
  findInSearch,
  type Serialized,
  searchIn,
  splitTexts,
} from "../../query/index.js";

/** The same for any order of a list of scalars, also under a record's keys. */
function inAnyOrder(field: Field, serialized: string): string {
  if (field.kind === "json") return serialized;
  return JSON.stringify(
    (field.list ? splitTexts(field, serialized) : serialized.split("&")).sort(),
  );
}

/** Whether a link has this view, whatever its page. */
export function isLinkTo(fields: Field[], view: Serialized, link: string): boolean {
  return fields.every(
    (field) =>
      !field.shared ||
      field.resetOn.length ||
      inAnyOrder(field, findInSearch(field, searchIn(link)) ?? field.serializedDefault) ===
        inAnyOrder(field, view[field.name]!),
  );
}
