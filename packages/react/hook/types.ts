import type { ReactElement } from "react";
import type {
  AnyState,
  CustomFormat,
  FieldOfParent,
  Format,
  Patch,
  ShownProblem,
  StateOf,
} from "../../query/index.js";
import type { SetOptions } from "../changes/changes.js";
import type { BindOptions, BoundProps } from "../controls/bind.js";

/** The options of `useCookieState`. */
export interface HookOptions<State> {
  /** What `state` is where no loader has given one: on an error page, or with `optional`. The default is `{}`. */
  fallback?: Partial<State> | undefined;
  /** With `true`, a page without the state gives `loaded: false`. By default the hook throws there. */
  optional?: boolean | undefined;
  /**
   * With `true`, `state` and `link` leave out changes that wait for their debounce, so that typing in a
   * search box does not render this component. The default is `false`.
   */
  settled?: boolean | undefined;
  /** The `{ read, write }` pairs of the fields with a custom `format`, as the definition has them. */
  formats?: {
    [Name in keyof State]?:
      | Format<NonNullable<State[Name]>>
      | CustomFormat<NonNullable<State[Name]>>;
  };
}

/** The options of a hook that watches some fields. */
interface WatchOptions<State, Name> extends HookOptions<State> {
  /**
   * A `set` renders this component only if it changes one of these fields. By default any field does.
   * Name them as the second type argument too, and TypeScript refuses the others.
   *
   * @example
   * const { state } = useCookieState<typeof orderList, "sort">("orders", { watch: ["sort"] });
   */
  watch: readonly Name[];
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
  /** The field's value, as in `state`. */
  value: Value;
  /** Sets the field. It takes a value or a function of the current one. `undefined` and `NaN` mean the default. */
  set: ((value: Value) => void) &
    ((
      value: Loose<Value> | null | undefined | ((current: Value) => Loose<Value> | undefined),
    ) => void);
  /** The value as the URL spells it, for a control that knows only strings. */
  text: string;
  /** Sets the field from such a text. */
  setText: (text: string) => void;
}

/** What `useCookieState` returns. `Writable` is the state without its `param: false` fields. */
export interface CookieState<State, Writable = State> {
  /** The values on screen. A `set` shows here at once, and unchanged values keep their identity. */
  state: State;
  /** `state` without the changes that wait for their debounce. Use it as the key of a query. */
  settled: State;
  /** The default state. A value in `state` that equals its default is the very same object. */
  defaults: State;
  /** The names of the fields that are in links and not at their default, in the schema's order. Those with `resetOn: "*"` are left out. */
  chosen: readonly string[];
  /**
   * Tells whether a link leads to the view on screen, as for `aria-current`. It ignores the path, personal
   * fields, and a field with `resetOn: "*"` that the link leaves at its default. In a state without such a
   * field, any `resetOn` counts so. It compares the parent only if the link has a parameter of it.
   */
  shows(link: string): boolean;
  /** Whether some value on screen came from the cookie and is not the default. */
  restored: boolean;
  /** Whether a `set` of the state or of its parent is waiting for the loader. A click on a link does not count: see `useNavigation`. */
  pending: boolean;
  /** What the loader refused of the URL or the form, and why it shows the default view if it had to. */
  problems: readonly ShownProblem[];
  /** Whether a loader has given the state. It is `false` on some error pages, and with `optional`. */
  loaded: boolean;
  /**
   * Writes the address of this view with a change, on this page or on the path `base`. It has the parent too.
   *
   * @example
   * const { link } = useCookieState<typeof orderList>("orders");
   * const [next, download] = [link({ page: 2 }), link({}, "/orders.csv")];
   */
  link(patch?: Patch<Writable>, base?: string): string;
  /**
   * Changes fields at once, and navigates. Calls in one tick make one navigation.
   *
   * @example
   * const { set } = useCookieState<typeof orderList>("orders");
   * set(({ page }) => ({ page: page + 1 }), { replace: true });
   */
  set(patch: Patch<Writable> | ((state: State) => Patch<Writable>), options?: SetOptions): void;
  /** Puts these fields back to their defaults. Without a list it leaves personal fields alone, unless the state has no others. */
  reset(fields?: readonly (keyof Writable)[], options?: SetOptions): void;
  /**
   * Gives the props that tie an input, a checkbox, a radio button, a select or a textarea to a field.
   *
   * @example
   * const { bind } = useCookieState<typeof orderList>("orders");
   * const search = <input type="search" {...bind("q", { debounce: 200 })} />;
   */
  bind<Name extends keyof Writable & string>(
    field: Name,
    options?: BindOptions<Writable[Name]>,
  ): BoundProps;
  /** Gives one field's value and setter, for a UI kit's control that passes a value in place of an event. */
  field<Name extends keyof Writable & string>(
    name: Name,
    options?: SetOptions,
  ): FieldControl<Writable[Name]>;
}

/** The props of `StateInputs`. */
export interface StateInputsProps<Definition extends AnyState = UntypedState> {
  /** The fields that the form has controls for, with a parent's as `"period.days"`. By default it has none. */
  except?: readonly (keyof StateOf<Definition> | FieldOfParent<ParentOf<Definition>>)[] | undefined;
  /** The state's name. By default it is the state of the nearest route. */
  name?: Definition["name"] | undefined;
}

type ParentOf<Definition> = "~parent" extends keyof Definition ? Definition["~parent"] : never;

interface UntypedState {
  name: string;
  defaults: Record<string, unknown>;
}

type WritableOf<Definition extends AnyState> = "~serverOnly" extends keyof Definition
  ? Omit<StateOf<Definition>, NonNullable<Definition["~serverOnly"]>>
  : StateOf<Definition>;

/**
 * The hook's result, with `chosen` typed by field. `CookieState` has plain strings there, so that
 * this fits one of fewer fields.
 */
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

/** With `watch`, the members that stay right although other fields change without a render. */
type WatchedMembers<Definition extends AnyState, Name extends keyof StateOf<Definition>> = Pick<
  CookieState<
    Pick<StateOf<Definition>, Name>,
    Pick<WritableOf<Definition>, Name & keyof WritableOf<Definition>>
  >,
  "state" | "bind" | "field"
> &
  Pick<MembersOf<Definition>, "set" | "reset">;

/** The type of `useCookieState`. */
export interface UseCookieState {
  <
    Definition extends AnyState = UntypedState,
    Name extends keyof StateOf<Definition> = keyof StateOf<Definition>,
  >(
    name: Definition["name"] | undefined,
    options: WatchOptions<StateOf<Definition>, Name> &
      ({ optional?: false } | { fallback: object }),
  ): WatchedMembers<Definition, Name>;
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
