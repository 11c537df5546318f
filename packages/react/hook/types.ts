import type { ReactElement } from "react";
import type {
  AnyState,
  CustomFormat,
  Format,
  Patch,
  ShownProblem,
  StateOf,
} from "../../query/index.js";
import type { BindOptions, BoundProps } from "../controls/bind.js";
import type { SetOptions } from "../optimistic/value.js";

/** The options of `useCookieState`. */
export interface HookOptions<State> {
  /** The state where there is none: on an error page without its loader's data, or with `optional`. */
  fallback?: Partial<State>;
  /** On a page without a state that has the fallback's fields, `loaded` is false and nothing throws. */
  optional?: boolean;
  /** `state` and `link` leave out what waits for its debounce, so typing does not render this component. */
  settled?: boolean;
  /** The pairs of the fields with a custom `format`, as the definition has them. */
  formats?: {
    [Name in keyof State]?:
      | Format<NonNullable<State[Name]>>
      | CustomFormat<NonNullable<State[Name]>>;
  };
}

/** A value as a kit's types have it: a tuple is an array, and a member's enum is any text. */
type Loose<Value> = Value extends Date
  ? Value
  : Value extends readonly (infer Item)[]
    ? readonly Loose<Item>[]
    : Value extends object
      ? {
          [Key in keyof Value]:
            | (Value[Key] extends string ? string : Loose<Value[Key]>)
            | undefined;
        }
      : Value;

/** What `field` returns, for a control that is not native. The two functions keep their identity. */
export interface FieldControl<Value> {
  value: Value;
  /** Takes a value or a function of the current one. `undefined` and `NaN` are the default. */
  set: ((value: Value) => void) &
    ((
      value: Loose<Value> | null | undefined | ((current: Value) => Loose<Value> | undefined),
    ) => void);
  /** The parameter's text, for a control that knows only strings. */
  text: string;
  setText: (text: string) => void;
}

/** What `useCookieState` returns. `Writable` is the state without its `param: false` fields. */
export interface CookieState<State, Writable = State> {
  /** Shows a `set` at once. Unchanged values keep their identity. */
  state: State;
  /** `state` without the changes that wait for their debounce. It keeps its identity while it is equal. */
  settled: State;
  /** A value in `state` that equals its default is the very same one. */
  defaults: State;
  /** The fields that are in links and not at their default, in the schema's order. */
  chosen: readonly string[];
  /** Whether a link has the view on screen. It ignores the path, personal fields and those with `resetOn`. */
  shows(link: string): boolean;
  /** Some value on screen came from the cookie and is not the default. */
  restored: boolean;
  /** The loader's data is behind `state`. */
  pending: boolean;
  /** What the loader refused of the URL or the form. */
  problems: readonly ShownProblem[];
  /** `false` where the state's loader gave no data: on an error page, or with `optional`. */
  loaded: boolean;
  /** `"?..."`, or `base` with it: this view with a change. It keeps its identity while its links do. */
  link(patch?: Patch<Writable>, base?: string): string;
  /** Changes fields and navigates. Calls in one tick make one navigation. Its identity is stable. */
  set(patch: Patch<Writable> | ((state: State) => Patch<Writable>), options?: SetOptions): void;
  /** Puts these fields, or all, back to their defaults. */
  reset(fields?: readonly (keyof Writable)[], options?: SetOptions): void;
  /** The props that tie an input, a checkbox, a radio button or a select to a field. */
  bind<Name extends keyof Writable & string>(
    field: Name,
    options?: BindOptions<Writable[Name]>,
  ): BoundProps;
  /** One field's value and setter, for the controls of a UI kit. */
  field<Name extends keyof Writable & string>(
    name: Name,
    options?: SetOptions,
  ): FieldControl<Writable[Name]>;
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

type WritableOf<Definition extends AnyState> = "~serverOnly" extends keyof Definition
  ? Omit<StateOf<Definition>, NonNullable<Definition["~serverOnly"]>>
  : StateOf<Definition>;

/** Only here does `chosen` name the fields, so that this still fits a `CookieState` of fewer. */
type MembersOf<Definition extends AnyState> = {
  chosen: readonly (keyof WritableOf<Definition> & string)[];
} & Omit<CookieState<StateOf<Definition>, WritableOf<Definition>>, "chosen">;

type Absent = "state" | "settled" | "defaults";

/** What the hook returns with `optional` and no `fallback`. Checking `loaded` tells the two apart. */
type MaybeLoaded<Members extends Record<Absent, unknown>> =
  | (Omit<Members, "loaded"> & { loaded: true })
  | (Omit<Members, Absent | "loaded"> & { loaded: false } & Record<
        Absent,
        Partial<Members["state"]>
      >);

export interface UseCookieState {
  <Definition extends AnyState = UntypedState>(
    name: Definition["name"] | undefined,
    options: HookOptions<StateOf<Definition>> & { optional: true; fallback?: undefined },
  ): MaybeLoaded<MembersOf<Definition>>;
  <Definition extends AnyState = UntypedState>(
    name?: Definition["name"],
    options?: HookOptions<StateOf<Definition>>,
  ): MembersOf<Definition>;
}

export type StateInputsComponent = <Definition extends AnyState = UntypedState>(
  props: StateInputsProps<Definition>,
) => ReactElement[];
