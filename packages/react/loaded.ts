import {
  byName,
  checkClash,
  type LinkPart,
  SNAPSHOT_PREFIX,
  type Snapshot,
  type Texts,
  unpackField,
} from "../query/index.js";
import type { Match } from "./types.js";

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

const cache = new WeakMap<Snapshot, Loaded>();

export const findState = (states: Loaded[], name: string | undefined): Loaded | undefined =>
  states.find((state) => state.name === name);

/** The states of these routes or of the first few, the innermost first. The same answer gives the same object. */
export const readStates = (matches: Match[], depth?: number): Loaded[] => {
  const states: Loaded[] = [];
  for (const match of matches.slice(0, depth).reverse()) {
    for (const [key, snapshot] of Object.entries(match.data ?? {})) {
      const [, name] = key.split(SNAPSHOT_PREFIX);
      if (name && !findState(states, name)) {
        const fields = snapshot.fields.map(unpackField);
        const texts = byName(fields, (field, index) => snapshot.texts[index] || field.fallback);
        const state = cache.get(snapshot) ?? {
          ...snapshot,
          name,
          fields,
          texts,
          stored: snapshot.unstored || texts,
          history: {},
        };
        cache.set(snapshot, state);
        states.push(state);
      }
    }
  }
  checkClash(states);
  return states;
};
