import { type Field, findInQuery, type Serialized } from "../../query/index.js";
import type { TabMessage } from "../browser/browser.js";
import type { LoadedState } from "../router/loaded-state.js";

// A personal setting belongs to the visitor and not to a tab. So the tabs tell each other of the changes
// that they know of, and the latest change to each setting wins.

/** The value that the visitor has last given each personal field, and when. */
export type Settings = TabMessage["settings"];

export function latestOf(known: Settings, heard: Settings): Settings {
  const newer = Object.entries(heard).filter(([name, own]) => own!.at >= (known[name]?.at ?? 0));
  return { ...known, ...Object.fromEntries(newer) };
}

/** What the page has asked its loaders. */
export interface PageRequest {
  /** The router's query, which keeps a personal parameter after the address bar has lost it. */
  search: string;
  /** The visitor has just asked for this query. A revalidation and an action only repeat an old one. */
  isNew: boolean;
  acted: boolean;
  /** When the visitor asked for the query's settings, if that was by a `set`, which may have had to wait. */
  at?: number;
}

interface Answer extends PageRequest {
  at: number;
  /** The server has stored the view. If it `isSure`, nothing else was stored meanwhile. */
  isStored: boolean;
  isSure: boolean;
}

export function isSetting({ shared, inInbox }: Field): boolean {
  return inInbox && !shared;
}

/** The changes that an answer shows: those that its query has asked for, and those that happened unseen. */
export function changesIn(
  { fields, serialized }: LoadedState,
  answer: Answer,
  known: Settings,
): Settings {
  const changes: Settings = {};
  for (const field of fields.filter(isSetting)) {
    const { name } = field;
    const value = serialized[name]!;
    if (findInQuery(fields, field, answer.search)) {
      if (answer.isNew) changes[name] = { serialized: value, at: answer.at };
    } else if (answer.isSure && known[name] && known[name].serialized !== value) {
      // All that is known of its time is that it came after the known change.
      changes[name] = { serialized: value, at: known[name].at + 1 };
    }
  }
  return changes;
}

/** The settings to write after an answer: one that it has overwritten, and one that the memory may now lack. */
export function toPutRight(
  { fields, serialized }: LoadedState,
  answer: Answer,
  known: Settings,
): Serialized {
  const values: Serialized = {};
  for (const field of fields) {
    const latest = known[field.name]?.serialized;
    const isWished = answer.isNew && findInQuery(fields, field, answer.search);
    const isOverwritten = answer.isStored && latest !== serialized[field.name];
    const isInDoubt = !answer.isSure && (answer.isStored || isWished);
    if (latest && (isOverwritten || isInDoubt)) values[field.name] = latest;
  }
  return values;
}
