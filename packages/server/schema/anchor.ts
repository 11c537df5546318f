import { type Anchor, spell } from "../../query/index.js";
import type { ServerField } from "./field.js";

/** The parameter that stands for the default view where no field can. Its value is the state's name. */
export const MARKER = "_default";

const hasValue = (field: ServerField): boolean => field.serializedDefault !== field.prefix;

/**
 * The tests for an anchor, the best first. A good one has a default that means nothing to code that
 * reads the URL itself.
 */
const PREFERENCES: ((field: ServerField) => boolean)[] = [
  (field) => hasValue(field) && /page$/i.test(field.params[0]!) && field.defaultValue === 1,
  (field) => hasValue(field) && field.kind === "number" && !field.list,
  (field) => hasValue(field) && typeof field.defaultValue !== "boolean",
  // Code that reads the URL takes an empty text for none, but may take "false" for true.
  (field) => field.defaultValue === "",
  (field) => hasValue(field),
  (field) => !field.list && !field.keyed && field.kind === "string",
];

/**
 * Chooses the one parameter of the link to the default view, for a state that restores by a
 * redirect.
 */
export function chooseAnchor(name: string, fields: ServerField[]): Anchor {
  // Code that reads the URL itself would not understand `day=default`.
  const shared = fields.filter((field) => field.shared && !field.today);
  const field = PREFERENCES.map((fits) => shared.find(fits)).find(Boolean);
  if (!field) return { param: MARKER, text: `${MARKER}=${spell(name)}` };
  return { param: field.params[0]!, text: field.serializedDefault };
}
