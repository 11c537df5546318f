import { useEffect, useMemo } from "react";
import { findByName } from "../query/index.js";
import { bindField } from "./bind.js";
import { Handle } from "./handle.js";
import { createLink, linkKey } from "./links.js";
import { checkPatch } from "./mistakes.js";
import { findChange, hasChange, isApplied, waitsForLoader } from "./store/changes.js";
import type { CookieState, HookOptions, UseCookieState } from "./types.js";
import { type Binding, useScreen } from "./use-screen.js";
import type { Values } from "./values.js";
import { findWritable, wordsOf } from "./words.js";

type Members = CookieState<Values>;

const NO_VALUES: Values = {};
const NO_PROBLEMS: Members["problems"] = [];

/** Makes `useCookieState` for one framework. */
export function createHook(useBinding: () => Binding): UseCookieState {
  function useCookieState(name?: string, options: HookOptions<Values> = {}): Members {
    const { fallback = NO_VALUES, formats } = options;
    const { store, page, changes, answer } = useScreen(useBinding(), name, options);

    const handle = useMemo(() => new Handle(store, answer), [store, answer?.name]);
    handle.formats = formats;
    useEffect(() => {
      handle.uncommitted = undefined;
    }, [handle]);

    const latestLink = createLink(page, answer, changes, formats);
    const link = useMemo(() => latestLink, [latestLink(), answer && linkKey(answer, changes)]);
    const values = answer
      ? handle.read(answer, changes)
      : { state: fallback, settled: fallback, defaults: fallback };

    return {
      ...values,
      loaded: !!answer,
      restored: !!answer?.restored && !hasChange(changes.filter(isApplied), answer),
      pending: !!answer && waitsForLoader(changes, answer),
      problems: answer?.problems ?? NO_PROBLEMS,
      link,
      set: handle.set,
      reset: handle.reset,
      bind(name, options = {}) {
        const field = answer && findWritable(answer, name);
        if (!field) return { name, onChange() {} };
        return bindField(store, answer, changes, field, options, formats);
      },
      field(name, options) {
        if (process.env.NODE_ENV !== "production" && answer)
          checkPatch(answer, { [name]: undefined });
        const field = answer && findByName(answer.fields, name);
        const value = values.state[name];
        const text = field
          ? (findChange(changes, answer!, field)?.word ?? wordsOf(answer!, field, changes).join())
          : `${value ?? ""}`;
        return { value, text, ...handle.settersOf(name, options) };
      },
    };
  }
  return useCookieState as UseCookieState;
}
