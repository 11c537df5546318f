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

/** Keeps a value that was set after the navigation began, since the loader has not seen it. */
const queuedValueWaits: Rule = ({ stage }) => stage === "queued" || undefined;

/**
 * Ends a value that our navigation has shown to the loader. A shallow one stays if the router
 * skipped the loader.
 */
const loaderAnswersOurNavigation: Rule = (value, { loaded }) =>
  value.stage === "navigating" ? !!value.options.shallow && loaded === value.loaded : undefined;

/** Keeps what is typed in a focused input, unless a link, a form or Back asks for another value. */
const typingIsNotCorrected: Rule = ({ stage, serialized }, { status, isRepeated, asked }) =>
  (stage === "typed" && (status !== "app" || isRepeated || asked === serialized)) || undefined;

/**
 * Ends a value when the loader's own has changed, since the loader has then taken it or was told
 * something newer.
 */
const newLoaderValueWins: Rule = (value, { loaded, field: { name } }) =>
  loaded.serialized[name] === value.loaded.serialized[name] ? undefined : false;

/**
 * Keeps a value that was in the inbox while the address is silent about it, unless an action may
 * have stored another.
 */
const inboxCarriesIt: Rule = (value, { asked, field, loaded }) =>
  !asked && value.stage !== "typed" && field.inInbox && loaded.inbox ? !value.acted : undefined;

/**
 * Keeps a value when the router only repeats its old query, which lacks the value but does not ask
 * to undo it.
 */
const repeatedQueryUndoesNothing: Rule = (_value, { isRepeated }) => isRepeated || undefined;

/**
 * When the address lacks the field, ends a shallow value that belongs in addresses, and keeps any
 * other.
 */
const silentAddressLeavesIt: Rule = ({ stage }, { asked, field }) =>
  asked ? undefined : stage !== "shallow" || !field.shared;

/**
 * Keeps an interrupted value although the app's link has the old one. That link asks for the old value only
 * if it was rendered on this page with the new value in view.
 */
const olderLinkUndoesNothing: Rule = (value, { before, after }) =>
  value.stage === "interrupted" && !after.traversed
    ? !value.rendered || before.location.pathname !== after.location.pathname
    : undefined;

/**
 * Keeps a value that the new address has, since no loader need have run for it, and ends any other.
 */
const addressDecides: Rule = ({ serialized }, { asked }) => asked === serialized;

/** The rules for whether a value stays. The first that decides counts. */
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

/** Whether a loader has taken the field from the memory, with no action having stored anything. */
function isFromMemory({ asked, acted, loaded, previous }: Facts): boolean {
  return !asked && !acted && loaded !== previous;
}

/**
 * Queues the view on screen again when a revalidation of a bare address has restored another, which
 * was stored unseen.
 */
const pinnedViewBeatsMemory: AddRule = (facts) => {
  const { status, field, previous, loaded } = facts;
  // A guess is no view of the visitor's, and the view that a guess replaces has just failed.
  const isPinned = field.shared && previous.pin && !previous.guess && !loaded.guess;
  return isPinned && status === "idle" && isFromMemory(facts) ? "queued" : undefined;
};

/**
 * Keeps a shallow field's value when older loader data comes back: from a cache, or from a layout once the
 * page that had loaded its state again is left.
 */
const shallowValueBeatsOlderData: AddRule = (facts) => {
  const { field, loaded, previous } = facts;
  const isOlder = loaded.at! < previous.at! && isFromMemory(facts);
  return isOlder && field.shallow ? "shallow" : undefined;
};

export const ADD_RULES: AddRule[] = [
  addressStandsInForLoader,
  pinnedViewBeatsMemory,
  shallowValueBeatsOlderData,
];
