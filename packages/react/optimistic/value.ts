import { byName, type Field, type LinkPart, type Serialized } from "../../query/index.js";
import { hasProblem, type LoadedState } from "../router/loaded-state.js";

/** The options of `set`. */
export interface SetOptions {
  /** Replaces the history entry. By default a change adds one, unless its field says `replace`. */
  replace?: boolean;
  /** Milliseconds without another call before the navigation. `state` changes at once. */
  debounce?: number;
  /** `false` scrolls to the top, as a link does. */
  preventScrollReset?: boolean;
  /** Overrides the fields' own `shallow` for this call. */
  shallow?: boolean;
  /** Passed to the router's navigation. */
  viewTransition?: boolean;
}

interface FieldValue {
  /** The state that it differs from. */
  loaded: LoadedState;
  field: Field;
  serialized: string;
}

/** In the address and the inbox, and no loader has returned it. */
interface Shallow extends FieldValue {
  stage: "shallow";
  /** An action has run since, which may have stored another value. */
  acted?: boolean;
}

/** In our navigation, or interrupted by one of the app's. */
interface Dispatched extends Omit<Shallow, "stage"> {
  stage: "navigating" | "interrupted";
  /** Those of its `set`. `shallow` also says what its field's option makes of it. */
  options: SetOptions;
  /** Stands for the history entry that it is owed. The values of one gesture share it. */
  entry?: object;
  /** Each of the page's links has been rendered with it. */
  rendered?: boolean;
}

/** Waits for its debounce, or for the app's navigation to end. */
interface Queued extends Omit<Dispatched, "stage"> {
  stage: "queued";
  /** During the debounce, what `settled` goes on showing. */
  settled?: string;
}

/** What an input shows while it has the focus, whatever the loader makes of it. */
interface Typed extends FieldValue, Pick<Queued, "settled"> {
  stage: "typed";
  input: unknown;
  /** What the input holds, if it is bound. */
  text?: string;
}

/** On its way to the address bar. A field has one such value at most. */
export type Pending = Queued | Dispatched;
/** One field's value on screen, where that is not the loader's. */
export type Optimistic = Pending | Shallow | Typed;

export function inStage<Stage extends Optimistic["stage"]>(
  values: Optimistic[],
  ...stages: Stage[]
): (Optimistic & { stage: Stage })[] {
  return values.filter((value): value is never => stages.includes(value.stage as Stage));
}

export function pendingOf(values: Optimistic[]): Pending[] {
  return inStage(values, "queued", "navigating", "interrupted");
}

/** Addresses and the memory get the loader's value of a typed text. */
export function withoutTyped(values: Optimistic[]): Optimistic[] {
  return values.filter((value) => value.stage !== "typed");
}

/** The latest value of a field, or of any field of the state. */
export function findValue<Value extends Optimistic>(
  values: Value[],
  { id }: LoadedState,
  field?: Field,
): Value | undefined {
  return values.findLast(
    (value) => value.loaded.id === id && (!field || value.field.name === field.name),
  );
}

/** The loaded state under these values. */
export function viewOf(loaded: LoadedState, values: Optimistic[]): Serialized {
  return byName(
    loaded.fields,
    (field) => findValue(values, loaded, field)?.serialized ?? loaded.serialized[field.name]!,
  );
}

/** The view without what is pending or typed. */
export function addressViewOf(loaded: LoadedState, values: Optimistic[]): Serialized {
  return viewOf(loaded, inStage(values, "shallow"));
}

/** The values as they were before any that wait for their debounce. */
export function settle(values: Optimistic[]): Optimistic[] {
  return values.map((value) => ({
    ...value,
    serialized: (value as Queued).settled ?? value.serialized,
  }));
}

/** Whether a value would alter the address. */
export function isMoving(value: Pending, values: Optimistic[]): boolean {
  const { stage, loaded, field, serialized } = value;
  const isNew = serialized !== addressViewOf(loaded, values)[field.name];
  return stage === "navigating" || isNew || hasProblem(loaded, field);
}

/** The values that a loader has yet to see. */
export function waitingForLoader(values: Optimistic[]): Pending[] {
  return pendingOf(values).filter((value) => !value.options.shallow && isMoving(value, values));
}

/** The part of an address for one state. Of its personal fields, it has those in `named`. */
export function toPart(
  loaded: LoadedState,
  values: Optimistic[],
  named: Optimistic[] = [],
): LinkPart {
  const isPinned = loaded.pin || findValue(values, loaded);
  return {
    ...loaded,
    // The parameters of a state that is not pinned stay as they are, but its personal ones go.
    fields: loaded.fields.filter((field) => isPinned || !field.shared),
    serialized: viewOf(loaded, values),
    named: byName(loaded.fields, (field) => findValue(named, loaded, field)?.serialized ?? ""),
  };
}
