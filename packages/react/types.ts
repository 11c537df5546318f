import type { ReactElement } from "react";
import type { AnyState, Patch, StateOf } from "../query/index.js";
import type { Loaded } from "./loaded.js";

/** The options of `set`. */
export interface SetOptions {
  /** Replaces the history entry. By default a change adds one. */
  replace?: boolean;
  /** Milliseconds without another call before the navigation. `state` changes at once. */
  debounce?: number;
  /** `false` scrolls to the top, as a link does. */
  preventScrollReset?: boolean;
  /** Overrides the fields' own `shallow` for this call. */
  shallow?: boolean;
}

/** What `useCookieState` returns. `Writable` is the state without its `param: false` fields. */
export interface CookieState<State, Writable = State> {
  /** Shows a `set` at once. Unchanged values keep their identity. */
  state: State;
  defaults: State;
  /** Some value on screen came from the cookie and is not the default. */
  restored: boolean;
  /** The loader's data is behind `state`. */
  pending: boolean;
  /** `"?..."`, or `base` with it: this view with a change. */
  link(patch?: Patch<Writable>, base?: string): string;
  /** Changes fields and navigates. Calls in one tick make one navigation. Its identity is stable. */
  set(patch: Patch<Writable> | ((state: State) => Patch<Writable>), options?: SetOptions): void;
  /** Puts these fields, or all, back to their defaults. */
  reset(fields?: readonly (keyof Writable)[]): void;
}

/** The props of `StateInputs`. */
export interface StateInputsProps<Definition extends AnyState = UntypedState> {
  /** The fields that the form has inputs for. */
  except?: readonly (keyof StateOf<Definition>)[];
  /** The state's name; by default, the state of the nearest route. */
  name?: Definition["name"];
}

export interface UntypedState {
  name: string;
  defaults: Record<string, unknown>;
}

export type UseCookieState = <Definition extends AnyState = UntypedState>(
  name?: Definition["name"],
) => CookieState<
  StateOf<Definition>,
  "~serverOnly" extends keyof Definition
    ? Omit<StateOf<Definition>, NonNullable<Definition["~serverOnly"]>>
    : StateOf<Definition>
>;

export interface RouterLocation {
  pathname: string;
  search: string;
  hash: string;
  key: string;
  state: unknown;
}

export type Navigate = (
  to: string,
  options: { replace: boolean; preventScrollReset?: boolean; state: unknown },
) => unknown;

export interface Navigation {
  state: string;
  /** Where it is going. */
  location?: RouterLocation;
}

/** A hook that reads one framework's router. */
export type UseRouter = () => [
  /** The loader data of each route on the page, from the root. */
  routes: unknown[],
  at: RouterLocation,
  navigate: Navigate,
  navigation: Navigation,
  /** How many routes there are from the root to the component's own; `undefined` for all. */
  depth: number | undefined,
];

/** What the router has on screen. */
export type Page = [
  states: Loaded[],
  at: RouterLocation,
  navigate: Navigate,
  navigation: Navigation,
];

export type StateInputsComponent = <Definition extends AnyState = UntypedState>(
  props: StateInputsProps<Definition>,
) => ReactElement[];
