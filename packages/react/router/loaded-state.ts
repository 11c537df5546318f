import {
  byName,
  type Field,
  findByName,
  findInQuery,
  type LinkPart,
  type Serialized,
  SNAPSHOT_PREFIX,
  type Snapshot,
  unpackField,
} from "../../query/index.js";

/** One state as one run of a loader gave it. It never changes. */
export interface LoadedState extends Omit<Snapshot, "fields" | "texts">, LinkPart {
  name: string;
  /** An id that is the same for all loads of one state in one scope. */
  id: string;
  /**
   * A text that is the same for all loads of one definition, whatever the defaults of their
   * requests.
   */
  shape: string;
}

/** The states in each route's data. The data may be large, so it is searched only once. */
const unpacked = new WeakMap<object, LoadedState[]>();

function unpack(name: string, snapshot: Snapshot): LoadedState {
  const fields = snapshot.fields.map(unpackField);
  const serialized = byName(
    fields,
    (field, index) => snapshot.texts[index] || field.serializedDefault,
  );
  const shape = JSON.stringify(
    fields.map((field) => ({ ...field, serializedDefault: "", today: "" })),
  );
  const { inbox = snapshot.guess, remembersNothing } = snapshot;
  const pin = (snapshot.pin || snapshot.pinGuess) && !remembersNothing;
  return { ...snapshot, name, id: `${name} ${inbox?.[0]}`, shape, fields, serialized, inbox, pin };
}

/** The states in the loader data of these routes, the innermost first, and one for each name. */
export function readStates(routes: unknown[]): LoadedState[] {
  const states: LoadedState[] = [];
  for (const data of [...routes].reverse() as Record<string, Snapshot>[]) {
    if (!data || typeof data !== "object") continue;
    const own =
      unpacked.get(data) ??
      Object.keys(data)
        .filter((key) => key.startsWith(SNAPSHOT_PREFIX))
        .map((key) => unpack(key.slice(SNAPSHOT_PREFIX.length), data[key]!));
    unpacked.set(data, own);
    states.push(...own.filter((loaded) => !findByName(states, loaded.name)));
  }
  return states;
}

/** Finds the same state and scope in other loader data. */
export function findSame(states: LoadedState[], wanted: LoadedState): LoadedState | undefined {
  return states.find((loaded) => loaded.id === wanted.id && loaded.shape === wanted.shape);
}

export function defaultsOf({ fields }: LoadedState): Serialized {
  return byName(fields, (field) => field.serializedDefault);
}

/** Whether a query has no shared parameter of this state. */
export function isBare({ fields }: LoadedState, search: string): boolean {
  return !fields.some((field) => field.shared && findInQuery(fields, field, search));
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
