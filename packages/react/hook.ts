import { useEffect, useMemo } from "react";
import { byName, type Formats, writeLink, writePatch } from "../query/index.js";
import { bindField } from "./bind.js";
import { createLink, ownAddress } from "./links.js";
import type { Answer } from "./store/answer.js";
import { hasChange, isApplied, needsLoader, textsOf } from "./store/changes.js";
import type { Store } from "./store/store.js";
import type { BoundProps, CookieState, HookOptions, UseCookieState } from "./types.js";
import { reportUnknownFields } from "./unknown-fields.js";
import { type Binding, useScreen } from "./use-screen.js";
import { createReader, type Values } from "./values.js";

type Members = CookieState<Values>;

const NO_VALUES: Values = {};
const NO_PROBLEMS: Members["problems"] = [];

/** What one hook keeps from render to render, for as long as its state has the same name. */
interface Lasting extends Pick<Members, "set" | "reset" | "defaults"> {
  read: ReturnType<typeof createReader>;
  /** The answer of its first render, until the store has been told of that. */
  uncommitted: Answer | undefined;
}

function createLasting(store: Store, first: Answer | undefined, formats?: Formats): Lasting {
  const read = createReader();
  const lasting: Lasting = {
    read,
    uncommitted: first,
    defaults: first
      ? read(
          first,
          byName(first.fields, (field) => field.fallback),
          formats,
        )
      : NO_VALUES,
    set(patch, options) {
      const answer = first && (store.find(first.name) ?? lasting.uncommitted);
      if (!answer) return;
      const values =
        typeof patch === "function"
          ? patch(read(answer, textsOf(answer, store.changesOn()), formats))
          : patch;
      if (process.env.NODE_ENV !== "production") reportUnknownFields(answer, Object.keys(values));
      store.set(answer, writePatch(answer.fields, values, formats), options);
    },
    reset(names = Object.keys(lasting.defaults)) {
      lasting.set(Object.fromEntries(names.map((name) => [name, undefined])));
    },
  };
  return lasting;
}

/** The props of a control that has no field to change. */
function unbound(name: string): BoundProps {
  return { name, onChange() {} };
}

/** Makes `useCookieState` for one framework. */
export function createHook(useBinding: () => Binding): UseCookieState {
  function useCookieState(name?: string, { fallback, formats }: HookOptions<Values> = {}): Members {
    const binding = useBinding();
    const { store, page, changes, answer: found } = useScreen(binding, name);
    // Where the route's own loader has failed, the nearest state is another one.
    const isAnother =
      binding.isIncomplete && Object.keys(fallback ?? {}).some((field) => !found?.texts[field]);
    const answer = isAnother ? undefined : found;

    // Each answer is a new object, but one name always has the same fields.
    const lasting = useMemo(() => createLasting(store, answer, formats), [store, answer?.name]);
    useEffect(() => {
      lasting.uncommitted = undefined;
    }, [lasting]);

    const { set, reset, defaults, read } = lasting;
    if (!answer) {
      const state = fallback ?? NO_VALUES;
      return {
        loaded: false,
        state,
        defaults: state,
        restored: false,
        pending: false,
        problems: NO_PROBLEMS,
        link: (_patch, base) => base ?? writeLink(ownAddress(page), []),
        set,
        reset,
        bind: unbound,
      };
    }
    return {
      loaded: true,
      state: read(answer, textsOf(answer, changes), formats),
      defaults,
      restored: !!answer.restored && !hasChange(changes.filter(isApplied), answer),
      pending: hasChange(
        changes.filter((change) => needsLoader(change, changes)),
        answer,
      ),
      problems: answer.problems ?? NO_PROBLEMS,
      link: createLink(page, answer, changes, formats),
      set,
      reset,
      bind(name, options = {}) {
        if (process.env.NODE_ENV !== "production") reportUnknownFields(answer, [name]);
        const field = answer.fields.find((field) => field.name === name && field.params.length);
        return field ? bindField(store, answer, changes, field, options, formats) : unbound(name);
      },
    };
  }
  return useCookieState as UseCookieState;
}
