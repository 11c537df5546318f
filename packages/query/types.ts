/** The part of a state's definition from which the browser's types are inferred. */
export interface AnyState {
  readonly name: string;
  readonly defaults: object;
  /** Exists only as a type: the fields with `param: false`. */
  readonly "~serverOnly"?: PropertyKey;
}

/** The typed state of a definition: `StateOf<typeof cityList>`. */
export type StateOf<Definition extends AnyState> = Definition["defaults"];

/** A change to some fields. `undefined` puts a field back to its default. */
export type Patch<State> = { [Name in keyof State]?: State[Name] | undefined };
