import {
  type Field,
  isBare,
  type LoadedState,
  readQuery,
  type Serialized,
  splitAddress,
  splitTexts,
} from "../../query/index.js";

/** Gives a text that is equal for any order of a list of scalars, also under a record's keys. */
function inAnyOrder(field: Field, serialized: string): string {
  if (field.kind === "json") return serialized;
  return JSON.stringify(
    (field.list ? splitTexts(field, serialized) : serialized.split("&")).sort(),
  );
}

/**
 * Whether a query has this view. A position, such as the page, counts only if the query sets it. In a state
 * without `resetOn: "*"`, every field with `resetOn` is taken for one.
 */
function hasView(state: LoadedState, view: Serialized, search: string): boolean {
  const asked = readQuery(state, search);
  const hasPosition = state.fields.some((field) => field.isPosition);
  return state.fields.every((field) => {
    const linked = asked[field.id] ?? field.serializedDefault;
    const isPosition = hasPosition ? field.isPosition : field.causes.length;
    const isIgnored = !field.shared || (isPosition && linked === field.serializedDefault);
    return isIgnored || inAnyOrder(field, linked) === inAnyOrder(field, view[field.id]!);
  });
}

/** Whether a link leads to this view of a state. Its parent counts only if the link has a parameter of that. */
export function isLinkTo([own, parent]: LoadedState[], view: Serialized, link: string): boolean {
  const [, search] = splitAddress(link);
  if (!own || !hasView(own, view, search)) return false;
  return !parent || isBare(parent, search) || hasView(parent, view, search);
}
