import { type Formats, findByName, type Texts, writePatch } from "../query/index.js";
import { checkPatch } from "./mistakes.js";
import { type Answer, defaultsOf } from "./store/answer.js";
import { type Change, settledTextsOf, textsOf } from "./store/changes.js";
import type { SetOptions } from "./store/open-changes.js";
import type { Store } from "./store/store.js";
import type { CookieState, FieldControl } from "./types.js";
import { type Reading, readState, type Values } from "./values.js";
import { findWritable, textFrom } from "./words.js";

type Members = CookieState<Values>;
type Setters = Pick<FieldControl<unknown>, "set" | "setText">;

/** What one hook keeps from render to render, so that its values and functions keep their identity. */
export class Handle {
  formats: Formats | undefined;
  /** The answer of its first render, until the store has been told of that. */
  uncommitted: Answer | undefined;
  readonly #store: Store;
  readonly #name: string | undefined;
  readonly #setters = new Map<string, Setters>();
  #defaults: Reading | undefined;
  #state: Reading | undefined;
  #settled: Reading | undefined;

  constructor(store: Store, first: Answer | undefined) {
    this.#store = store;
    this.#name = first?.name;
    this.uncommitted = first;
  }

  #latest(): Answer | undefined {
    return this.#name ? (this.#store.find(this.#name) ?? this.uncommitted) : undefined;
  }

  read(answer: Answer, changes: Change[]): Pick<Members, "defaults" | "state" | "settled"> {
    const read = (texts: Texts, ...earlier: (Reading | undefined)[]): Reading =>
      readState(answer, texts, this.formats, [this.#defaults, ...earlier]);
    this.#defaults = read(defaultsOf(answer), this.#state);
    this.#state = read(textsOf(answer, changes), this.#state, this.#settled);
    this.#settled = read(settledTextsOf(answer, changes), this.#settled, this.#state);
    return {
      defaults: this.#defaults.values,
      state: this.#state.values,
      settled: this.#settled.values,
    };
  }

  set: Members["set"] = (patch, options) => {
    const answer = this.#latest();
    if (!answer) return;
    const values =
      typeof patch === "function" ? patch(this.read(answer, this.#store.changesOn()).state) : patch;
    if (process.env.NODE_ENV !== "production") checkPatch(answer, values);
    this.#store.set(answer, writePatch(answer.fields, values, this.formats), options);
  };

  reset: Members["reset"] = (names = Object.keys(this.#latest()?.texts ?? {})) => {
    this.set(Object.fromEntries(names.map((name) => [name, undefined])));
  };

  /** The two functions of `field`. Options are written inline, so they count by their content. */
  settersOf(name: string, options: SetOptions = {}): Setters {
    const key = JSON.stringify([name, options]);
    const setters = this.#setters.get(key) ?? {
      set: (next: unknown) =>
        this.set((state) => {
          const value = typeof next === "function" ? next(state[name]) : next;
          const field = findByName(this.#latest()!.fields, name);
          // Kits say `null` for an emptied control.
          return { [name]: field?.nullable || field?.optional ? value : (value ?? undefined) };
        }, options),
      setText: (word: string) => {
        const answer = this.#latest();
        const field = answer && findWritable(answer, name);
        if (field) this.#store.set(answer, { [name]: textFrom(field, [word]) }, options, word);
      },
    };
    this.#setters.set(key, setters);
    return setters;
  }
}
