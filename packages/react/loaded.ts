import {
  byName,
  checkClash,
  type LinkPart,
  SNAPSHOT_PREFIX,
  type Snapshot,
  type Texts,
  unpackField,
} from "../query/index.js";

/** One loader's answer for one state. Shallow changes replace its `texts`. */
export interface Loaded extends Omit<Snapshot, "fields" | "texts">, LinkPart {
  name: string;
  /** `texts`, once the cookie or the inbox has them. */
  stored: unknown;
  /** It has a shallow change. */
  shallow?: boolean;
  /** `texts` by address, for a Back that runs no loader. */
  history: Record<string, Texts>;
}

/** By a route's data, which may be large and is searched once. */
const cache = new WeakMap<object, Loaded[]>();

export const findState = (states: Loaded[], name: string | undefined): Loaded | undefined =>
  states.find((state) => state.name === name);

const unpack = ([key, snapshot]: [string, Snapshot]): Loaded | [] => {
  const [, name] = key.split(SNAPSHOT_PREFIX);
  if (!name) return [];
  const fields = snapshot.fields.map(unpackField);
  const texts = byName(fields, (field, index) => snapshot.texts[index] || field.fallback);
  return { ...snapshot, name, fields, texts, stored: snapshot.unstored || texts, history: {} };
};

/** The states of these routes or of the first few, the innermost first. An answer is read once. */
export const readStates = (routes: unknown[], depth?: number): Loaded[] => {
  const states: Loaded[] = [];
  for (const data of routes.slice(0, depth).reverse().map(Object)) {
    cache.set(data, cache.get(data) ?? Object.entries<Snapshot>(data).flatMap(unpack));
    states.push(...cache.get(data)!.filter((state) => !findState(states, state.name)));
  }
  checkClash(states);
  return states;
};
