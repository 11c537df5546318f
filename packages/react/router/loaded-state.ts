import {
  byName,
  type Field,
  findByName,
  findInQuery,
  type LinkPart,
  NOTE,
  type Serialized,
  SNAPSHOT_PREFIX,
  type Snapshot,
  unpackField,
  writeNote,
} from "../../query/index.js";

/** One state as one run of a loader gave it. It never changes. */
export interface LoadedState extends Omit<Snapshot, "fields" | "texts" | "parent">, LinkPart {
  name: string;
  /** An id that is the same for all loads of one state in one scope. */
  id: string;
  /**
   * A text that is the same for all loads of one definition, whatever the defaults of their
   * requests.
   */
  shape: string;
  /** The state's parent, as the same run of the loader gave it. */
  parent?: LoadedState;
}

/** The states in each route's data. The data may be large, so it is searched only once. */
const unpacked = new WeakMap<object, LoadedState[]>();

/** A child's view with the note that the memory needs of its parent's view. */
export function withNote(fields: Field[], view: Serialized, parent: LinkPart): Serialized {
  const chosen = fields.filter((field) => view[field.name] !== field.serializedDefault);
  return {
    ...view,
    [NOTE]: writeNote(chosen, {
      fields: parent.fields,
      serialize: ({ name }) => parent.serialized[name]!,
    }),
  };
}

function unpack(name: string, snapshot: Snapshot): LoadedState {
  const fields = snapshot.fields.map(unpackField);
  const serialized = byName(
    fields,
    (field, index) => snapshot.texts[index] || field.serializedDefault,
  );
  const shape = JSON.stringify(
    fields.map((field) => ({ ...field, serializedDefault: "", today: "" })),
  );
  const pin = snapshot.pin && !snapshot.remembersNothing;
  const id = `${name} ${snapshot.inbox?.[0]}`;
  return { ...snapshot, name, id, shape, fields, serialized, pin, parent: undefined };
}

function unpackAll(data: Record<string, Snapshot>): LoadedState[] {
  const states = Object.keys(data)
    .filter((key) => key.startsWith(SNAPSHOT_PREFIX))
    .map((key) => unpack(key.slice(SNAPSHOT_PREFIX.length), data[key]!));
  for (const loaded of states) {
    const parent = states.find(({ name }) => name === data[SNAPSHOT_PREFIX + loaded.name]!.parent);
    if (!parent) continue;
    loaded.parent = parent;
    loaded.serialized = withNote(loaded.fields, loaded.serialized, parent);
  }
  return states;
}

/** The states in the loader data of these routes, the innermost first, and one for each name. */
export function readStates(routes: unknown[]): LoadedState[] {
  const states: LoadedState[] = [];
  for (const data of [...routes].reverse() as Record<string, Snapshot>[]) {
    if (!data || typeof data !== "object") continue;
    const own = unpacked.get(data) ?? unpackAll(data);
    unpacked.set(data, own);
    states.push(...own.filter((loaded) => !findByName(states, loaded.name)));
  }
  return states;
}

/** Finds the same state and scope in other loader data. */
export function findSame(states: LoadedState[], wanted: LoadedState): LoadedState | undefined {
  return states.find((loaded) => loaded.id === wanted.id && loaded.shape === wanted.shape);
}

/** Those of these states whose parent is `loaded`. */
export function childrenOf(states: LoadedState[], loaded: LoadedState): LoadedState[] {
  return states.filter(({ parent }) => parent?.name === loaded.name);
}

export function defaultsOf({ fields }: LoadedState): Serialized {
  return byName(fields, (field) => field.serializedDefault);
}

/** Whether a query has neither a shared parameter of this state nor its anchor. */
export function isBare({ fields, anchor }: LoadedState, search: string): boolean {
  return !(
    fields.some((field) => field.shared && findInQuery(fields, field, search)) ||
    search.split(/[?&]/).some((pair) => pair === anchor?.text)
  );
}

/** The value that a query gives a field, or `undefined` if it leaves the field to the memory. */
export function askedFor(loaded: LoadedState, field: Field, search: string): string | undefined {
  const isWhole =
    loaded.redirects || loaded.remembersNothing || (loaded.short && !isBare(loaded, search));
  return (
    findInQuery(loaded.fields, field, search) ??
    (isWhole && field.shared ? field.serializedDefault : undefined)
  );
}

export function hasProblem(loaded: LoadedState, field: Field): boolean {
  return !!loaded.problems?.some((problem) => problem.field === field.name);
}
