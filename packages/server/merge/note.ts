import { type Field, spell, spellToday } from "../../query/index.js";

// A child's memory has a note of the parent's values under which its dependent fields were chosen, such as
// `parent!days:1k3j2a`. It lists a checksum for each such value that is not the default. So it stays short,
// and a default that moves on from day to day is no change.

/** The name of the note in a cookie's JSON. No field has this name. */
export const NOTE = "";

const START = "parent";

/** What goes before a field's checksum. `spell` encodes both separators. */
function headOf({ name }: Field): string {
  return `!${spell(name)}:`;
}

/** A short checksum, by FNV-1a. It is for texts where a rare collision does no harm. */
export function checksumOf(serialized: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < serialized.length; index++)
    sum = Math.imul(sum ^ serialized.charCodeAt(index), 0x01000193);
  return (sum >>> 0).toString(36);
}

/** A parent's view. A request needs few of its values, so they are serialized on demand. */
export interface ParentView<Own extends Field> {
  fields: Own[];
  serialize(field: Own): string;
}

/** The note for a child whose `chosen` fields are not default. It is "" if none depends on the parent. */
export function writeNote<Own extends Field>(chosen: Field[], parent: ParentView<Own>): string {
  let note = chosen.some((field) => field.resetOnParent) ? START : "";
  for (const field of parent.fields) {
    if (!chosen.some((own) => own.resetOnParent?.includes(field.name))) continue;
    const serialized = parent.serialize(field);
    if (serialized !== field.serializedDefault) note += headOf(field) + checksumOf(serialized);
  }
  return note;
}

/** The names of the parent's fields that have another value than a note says. */
export function changedSince<Own extends Field>(note: string, parent: ParentView<Own>): string[] {
  function hasChanged(field: Own): boolean {
    const now = parent.serialize(field);
    const head = headOf(field);
    if (!note.includes(head)) return now !== field.serializedDefault;
    // A day that the visitor has picked may have become today.
    return !`${note}!`.includes(`${head}${checksumOf(spellToday(field, now))}!`);
  }
  return parent.fields.filter(hasChanged).map((field) => field.name);
}

/** The note in an inbox of version 0.2, if it has one. */
export function findNote(inbox: string): string | undefined {
  return inbox
    .split("&")
    .find((part) => part.startsWith(`=${START}`))
    ?.slice(1);
}
