import type { Field, Serialized } from "./field.js";
import { findInSearch } from "./serialize.js";
import { SNAPSHOT_PREFIX, type Snapshot, unpackField } from "./snapshot.js";

// A page is one flat list of fields, whichever states they belong to. Its values go by the fields' ids.

export interface PageField extends Field {
  /** Tells the field from those of other states and scopes. */
  id: string;
  /** The id of its state. */
  owner: string;
  /** The ids of the fields whose change resets this one, also among the parent's. */
  causes: string[];
  /** What the loader gave, serialized. */
  loaded: string;
}

/** One state as one run of a loader gave it. It never changes. */
export interface LoadedState extends Omit<Snapshot, "fields" | "parent"> {
  name: string;
  /** An id that is the same for all loads of one state for one owner. */
  id: string;
  fields: PageField[];
  /** The state's parent, as the same run of the loader gave it. */
  parent?: LoadedState;
}

const unpacked = new WeakMap<Snapshot, LoadedState>();

function unpack(data: Record<string, Snapshot>, name: string): LoadedState {
  const snapshot = data[SNAPSHOT_PREFIX + name]!;
  const known = unpacked.get(snapshot);
  if (known) return known;
  const id = `${name} ${snapshot.cookie?.[0]} ${snapshot.owner} `;
  const parent = snapshot.parent ? unpack(data, snapshot.parent) : undefined;
  const fields = snapshot.fields.map(unpackField).map((field, index) => ({
    ...field,
    id: id + field.name,
    owner: id,
    inInbox: field.inInbox && !!snapshot.cookie,
    causes: [
      ...field.resetOn.map((cause) => id + cause),
      ...(field.resetOnParent ?? []).map((cause) => parent!.id + cause),
    ],
    loaded: snapshot.texts[index] || field.serializedDefault,
  }));
  const state = { ...snapshot, name, id, fields, parent };
  unpacked.set(snapshot, state);
  return state;
}

/** The states in one route's loader data. A snapshot gives the same object each time. */
export function statesIn(data: unknown): LoadedState[] {
  if (typeof data !== "object" || Array.isArray(data)) return [];
  return Object.keys(data ?? {})
    .filter((key) => key.startsWith(SNAPSHOT_PREFIX))
    .map((key) => unpack(data as Record<string, Snapshot>, key.slice(SNAPSHOT_PREFIX.length)));
}

export function fieldsOf(states: LoadedState[]): PageField[] {
  return states.flatMap((state) => state.fields);
}

/** The values that `read` gives these fields. One for which it gives nothing is left out. */
export function byId(
  fields: PageField[],
  read: (field: PageField) => string | false | undefined,
): Serialized {
  const values: Serialized = {};
  for (const field of fields) {
    const value = read(field);
    if (value) values[field.id] = value;
  }
  return values;
}

/**
 * The dates of a view that spell today and mean their moving default, each with that default. They do
 * while no such date is on another day. Once one has been picked, the others stay as they are spelt.
 */
export function findMovingDates(
  { fields }: LoadedState,
  read: (id: string) => string | undefined,
): Serialized {
  const dates = fields.filter((field) => field.today);
  const isPicked = dates.some(
    ({ id, today, serializedDefault }) => ![today, serializedDefault, undefined].includes(read(id)),
  );
  return byId(dates, (date) => !isPicked && read(date.id) === date.today && date.serializedDefault);
}

/** Whether a query has neither a shared parameter of this state nor its anchor. */
export function isBare({ fields, anchor }: LoadedState, search: string): boolean {
  return !(
    fields.some((field) => field.shared && findInSearch(field, search)) ||
    search.split(/[?&]/).includes(anchor?.text as string)
  );
}

/** What a query says of a state. A field that it leaves to the memory is absent. */
export function readQuery(state: LoadedState, search: string): Partial<Serialized> {
  const isWhole = state.remembersNothing || (state.short && !isBare(state, search));
  const asked = byId(
    state.fields,
    (field) => findInSearch(field, search) ?? (isWhole && field.shared && field.serializedDefault),
  );
  return { ...asked, ...findMovingDates(state, (id) => asked[id]) };
}
