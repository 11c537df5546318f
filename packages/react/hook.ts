import { createElement, startTransition, useLayoutEffect, useMemo, useState } from "react";
import { writeLink, writePatch } from "../query/index.js";
import { createActions, type Values } from "./actions.js";
import { changesOf, toPart } from "./changes.js";
import { hiddenQuery } from "./inputs.js";
import { findState, readStates } from "./loaded.js";
import { report, subscribe } from "./store.js";
import type { CookieState, StateInputsComponent, UseCookieState, UseRouter } from "./types.js";

// React 18 warns of layout effects on the server.
const useCommit = globalThis.document ? useLayoutEffect : () => {};

/** Finds the state, and keeps the store and the component in step. */
const useLoaded = (useRouter: UseRouter, name: string | undefined) => {
  const [routes, at, navigate, navigation, depth] = useRouter();
  const states = readStates(routes);
  const state = name ? findState(states, name) : readStates(routes, depth)[0];
  const [ticket, setTicket] = useState<object>();
  const [, render] = useState<object>();
  useCommit(
    () => subscribe((seen) => (seen ? startTransition(() => setTicket(seen)) : render({}))),
    [],
  );
  // Read now, because ScrollRestoration's effect may run before this hook's.
  const scroll = at.hash && globalThis.scrollY;
  useCommit(() => report([states, at, navigate, navigation], ticket, scroll as number));
  if (!state) throw Error(`No state "${name ?? ""}". Return view.json() from a loader.`);
  return [state, states, at] as const;
};

export const createHook = (useRouter: UseRouter) =>
  ((name?: string): CookieState<Values> => {
    const [state, states, at] = useLoaded(useRouter, name);
    const { texts } = toPart(state);
    // Each answer is a new `state`, but one name always has the same fields.
    const [read, actions] = useMemo(() => createActions(state), [state.name]);
    return {
      ...actions,
      state: read(texts),
      restored: !!state.restored && !state.shallow,
      pending: changesOf(state).some((change) => change.deep),
      link: (patch = {}, base) =>
        writeLink(
          // A router would resolve "?" on the path "//host" to that host.
          base ?? (at.pathname[1] === "/" ? at.pathname : "") + at.search,
          (base ? [state] : states).map((other) =>
            other === state ? toPart(state, writePatch(state.fields, texts, patch)) : toPart(other),
          ),
        ),
    };
  }) as UseCookieState;

export const createInputs =
  (useRouter: UseRouter): StateInputsComponent =>
  ({ except, name }) =>
    [...new URLSearchParams(hiddenQuery(toPart(useLoaded(useRouter, name)[0], {}), except))].map(
      ([name, value], key) => createElement("input", { type: "hidden", name, value, key }),
    );
