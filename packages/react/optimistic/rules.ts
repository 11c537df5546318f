import type { Field } from "../../query/index.js";
import { askedFor, type LoadedState } from "../router/loaded-state.js";
import type { Status } from "../router/navigation.js";
import type { Page } from "../router/types.js";
import type { Optimistic } from "./value.js";

/** The router has come to rest with another location or other loader data. */
export interface Update {
  before: Page;
  after: Page;
  /** Whose navigation it was. `idle` is a revalidation. */
  status: Status;
  /** An action ran on the way. */
  acted: boolean;
}

/** One field in an update. */
export interface Facts extends Update {
  field: Field;
  previous: LoadedState;
  loaded: LoadedState;
  /** What the new query gives the field. */
  asked: string | undefined;
  /** The query only repeats the router's old one, as a revalidation, a form and `setSearchParams` do. */
  isRepeated: boolean;
}

/** Whether a value stays. `undefined` leaves that to the next rule. */
type Rule = (value: Optimistic, facts: Facts) => boolean | undefined;

/** It was set after the navigation began. */
const queuedValueWaits: Rule = ({ stage }) => stage === "queued" || undefined;

/** The loader has seen it and has the last word, unless the router skipped it for a shallow one. */
const loaderAnswersOurNavigation: Rule = (value, { loaded }) =>
  value.stage === "navigating" ? !!value.options.shallow && loaded === value.loaded : undefined;

/** Only a link, a form or Back that asks for something else may change a focused input. */
const typingIsNotCorrected: Rule = ({ stage, serialized }, { status, isRepeated, asked }) =>
  (stage === "typed" && (status !== "app" || isRepeated || asked === serialized)) || undefined;

/** The loader has taken the value, or was told something else. */
const newLoaderValueWins: Rule = (value, { loaded, field: { name } }) =>
  loaded.serialized[name] === value.loaded.serialized[name] ? undefined : false;

/** The inbox had it, so only an action can have put the old value back. */
const inboxCarriesIt: Rule = (value, { asked, field, loaded }) =>
  !asked && value.stage !== "typed" && field.inInbox && loaded.inbox ? !value.acted : undefined;

/** The old query lacks the value, and is no request to undo it. */
const repeatedQueryUndoesNothing: Rule = (_value, { isRepeated }) => isRepeated || undefined;

/** An address without the field ends only a shallow value that belongs in addresses. */
const silentAddressLeavesIt: Rule = ({ stage }, { asked, field }) =>
  asked ? undefined : stage !== "shallow" || !field.shared;

/** It has the old value, and means that only if it was written on this page with the new one in view. */
const olderLinkUndoesNothing: Rule = (value, { before, after }) =>
  value.stage === "interrupted" && !after.traversed
    ? !value.rendered || before.location.pathname !== after.location.pathname
    : undefined;

/** No loader need have run for an address that has it. */
const addressDecides: Rule = ({ serialized }, { asked }) => asked === serialized;

/** The first that decides counts. */
export const STAY_RULES: Rule[] = [
  queuedValueWaits,
  loaderAnswersOurNavigation,
  typingIsNotCorrected,
  newLoaderValueWins,
  inboxCarriesIt,
  repeatedQueryUndoesNothing,
  silentAddressLeavesIt,
  olderLinkUndoesNothing,
  addressDecides,
];

/** The stage of a value that the screen must have and the loader's data lacks, if there is one. */
type AddRule = (facts: Facts) => "shallow" | "queued" | undefined;

/**
 * Takes a value from the address when the router has run no loader for it. That happens on Back or Forward
 * over shallow changes that the router never saw, and where `shouldRevalidate` skips a link that makes one.
 */
const addressStandsInForLoader: AddRule = (facts) => {
  const { before, after, status, field, loaded, previous, asked } = facts;
  if (!asked || loaded !== previous || status !== "app") return undefined;
  const isLinked = field.shallow && asked !== askedFor(loaded, field, before.location.search);
  return (after.traversed ? field.shared : isLinked) ? "shallow" : undefined;
};

/** A loader has taken the field from the memory, and no action has stored anything. */
function isFromMemory({ asked, acted, loaded, previous }: Facts): boolean {
  return !asked && !acted && loaded !== previous;
}

/** A revalidation of a bare address has met a memory that moved unseen. */
const pinnedViewBeatsMemory: AddRule = (facts) => {
  const { status, field, previous } = facts;
  const isPinned = field.shared && previous.pin;
  return isPinned && status === "idle" && isFromMemory(facts) ? "queued" : undefined;
};

/** A personal setting is not turned back by older data from a cache. */
const settingBeatsCache: AddRule = (facts) => {
  const { field, loaded, previous } = facts;
  const isOlder = loaded.at! < previous.at! && isFromMemory(facts);
  return isOlder && !field.shared && field.shallow ? "shallow" : undefined;
};

export const ADD_RULES: AddRule[] = [
  addressStandsInForLoader,
  pinnedViewBeatsMemory,
  settingBeatsCache,
];
