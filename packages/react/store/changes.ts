import { byName, type Field, type LinkPart, type Texts } from "../../query/index.js";
import type { Answer } from "./answer.js";

/**
 * - `waiting`: for a debounce, or for the app's navigation to end.
 * - `sent`: in the store's own navigation.
 * - `overtaken`: a navigation of the app's began before it landed.
 * - `applied`: shallow. It is in the address and the inbox, and no loader has answered with it.
 * - `typed`: what an input shows while it has the focus, whatever the loader makes of it.
 */
export type Stage = "waiting" | "sent" | "overtaken" | "applied" | "typed";

/** One field's value on screen, where that is not the loader's. */
export interface Change {
  stage: Stage;
  /** The answer that it differs from. */
  answer: Answer;
  field: Field;
  text: string;
  /** It needs no loader. */
  shallow?: boolean;
  /** It deserves a history entry. */
  push?: boolean;
  /** That entry is the one of a navigation on its way, and is owed only until that arrives. */
  sharesEntry?: boolean;
  scrollsToTop?: boolean;
  viewTransition?: boolean;
  /** While it waits for its debounce, the text that `settled` goes on showing. */
  before?: string;
  /** It has been on screen, so the page's links carry it. */
  rendered?: boolean;
  /** An action has run since, which may have stored another value. */
  acted?: boolean;
  /** The element that it was typed into. */
  input?: unknown;
  /** What that element holds, if it is bound. */
  word?: string;
}

export function isApplied(change: Change): boolean {
  return change.stage === "applied";
}

export function isTyped(change: Change): boolean {
  return change.stage === "typed";
}

export function isSent(change: Change): boolean {
  return change.stage === "sent";
}

export function isWaiting(change: Change): boolean {
  return change.stage === "waiting";
}

/** On its way to the address bar. A field has one such change at most. */
export function isPending(change: Change): boolean {
  return !isApplied(change) && !isTyped(change);
}

/** Addresses and the memory get the loader's value of a typed text. */
export function withoutTyped(changes: Change[]): Change[] {
  return changes.filter((change) => !isTyped(change));
}

export function findChange(changes: Change[], answer: Answer, field: Field): Change | undefined {
  return changes.findLast(
    (change) => change.answer.id === answer.id && change.field.name === field.name,
  );
}

/** The answer's texts under these changes. The latest change to a field wins. */
export function textsOf(answer: Answer, changes: Change[]): Texts {
  return byName(
    answer.fields,
    (field) => findChange(changes, answer, field)?.text ?? answer.texts[field.name]!,
  );
}

/** The same without the changes that wait for their debounce. */
export function settledTextsOf(answer: Answer, changes: Change[]): Texts {
  return textsOf(
    answer,
    changes.map((change) => ({ ...change, text: change.before ?? change.text })),
  );
}

export function hasChange(changes: Change[], answer: Answer): boolean {
  return changes.some((change) => change.answer.id === answer.id);
}

export function hasProblem(answer: Answer, field: Field): boolean {
  return !!answer.problems?.some((problem) => problem.field === field.name);
}

/** Whether a change would alter the address. */
function moves({ stage, answer, field, text }: Change, changes: Change[]): boolean {
  const applied = textsOf(answer, changes.filter(isApplied))[field.name];
  return stage === "sent" || text !== applied || hasProblem(answer, field);
}

/** Whether a loader must run before the page's data fits a pending change. */
export function needsLoader(change: Change, changes: Change[]): boolean {
  return isPending(change) && !change.shallow && moves(change, changes);
}

/** Whether the loader has yet to see some change to this state. */
export function waitsForLoader(changes: Change[], answer: Answer): boolean {
  return changes.some((change) => change.answer.id === answer.id && needsLoader(change, changes));
}

/** Where other code reads the router's query, a shallow change navigates too. */
export function needsRouter(change: Change, changes: Change[]): boolean {
  const { shallow, answer, field } = change;
  return (!shallow || (!!answer.redirects && field.shared)) && moves(change, changes);
}

/** The part of an address for one state. Of its personal fields, it has those in `named`. */
export function toPart(answer: Answer, changes: Change[], named: Change[] = []): LinkPart {
  const isPinned = answer.pin || hasChange(changes, answer);
  return {
    // The parameters of a state that is not pinned stay as they are, but its personal ones go.
    fields: answer.fields.filter((field) => isPinned || !field.shared),
    short: answer.short,
    anchor: answer.anchor,
    texts: textsOf(answer, changes),
    named: byName(answer.fields, (field) => findChange(named, answer, field)?.text ?? ""),
  };
}
