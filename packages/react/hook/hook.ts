import { useState } from "react";
import {
  createViewLink,
  type Formats,
  findByName,
  isEmptied,
  type Link,
  type LoadedState,
  ownPath,
  type PageField,
  pairOf,
  readField,
  spellToday,
  splitTexts,
  writePatch,
} from "../../query/index.js";
import type { SetOptions } from "../changes/changes.js";
import { bindField, findWritable, serializeText } from "../controls/bind.js";
import { normalize } from "../router/page.js";
import { checkPatch, reportNotLoaded, reportSettledControl } from "../store/warnings.js";
import { isLinkTo } from "./shows.js";
import type { CookieState, FieldControl, HookOptions, UseCookieState } from "./types.js";
import { type Binding, type Render, usePage } from "./use-page.js";

type State = Record<string, unknown>;

/** Gives what the last render has made for the same key, so that it keeps its identity, or else makes it. */
type Reuse = <Value>(key: string, make: () => Value) => Value;

/** Parses one field. A typed text that is no value of its type gives the loader's value. */
function parseField(field: PageField, serialized: string, formats?: Formats): unknown {
  try {
    const value = readField(field, serialized, formats);
    if (!isEmptied(value)) return value;
  } catch {
    // The loader lists the problem.
  }
  return readField(field, field.loaded, formats);
}

/** Parses the values that `read` gives. Equal states are the same object, and so are equal values. */
export function toState(
  { name, fields }: LoadedState,
  read: (field: PageField) => string,
  formats: Formats | undefined,
  reuse: Reuse,
): State {
  const state: State = {};
  const keys = fields.map((field) => {
    const serialized = spellToday(field, read(field));
    const key = `${name}.${field.name} ${serialized}`;
    if (field.format === "custom" && !formats?.[field.name]) {
      // The missing pair is an error only when the field is read. A pager, say, never reads it.
      Object.defineProperty(state, field.name, { enumerable: true, get: () => pairOf(field, {}) });
    } else {
      state[field.name] = reuse(key, () => parseField(field, serialized, formats));
    }
    return key;
  });
  return reuse(`state ${keys}`, () => state);
}

type Members = CookieState<State>;
type Setters = Pick<FieldControl<unknown>, "set" | "setText">;

/** What a hook's last render had. The functions that keep their identity act on it. */
interface Latest extends Render {
  formats: Formats | undefined;
  reuse: Reuse;
  made?: Map<string, unknown>;
  set: Members["set"];
  reset: Members["reset"];
  /** The functions of `field`, by its arguments. */
  setters: Record<string, Setters>;
}

function createLatest(): Latest {
  const latest = { setters: {} } as Latest;
  return Object.assign(latest, { set: createSet(latest), reset: createReset(latest) });
}

/** Gives an object that always has the last render. What two renders in a row make keeps its identity. */
function useLatest(render: Render, formats: Formats | undefined): Latest {
  const [latest] = useState(createLatest);
  const earlier = latest.made;
  const made = new Map<string, unknown>();
  const reuse: Reuse = <Value>(key: string, make: () => Value) => {
    if (!made.has(key)) made.set(key, earlier?.has(key) ? earlier.get(key) : make());
    return made.get(key) as Value;
  };
  return Object.assign(latest, render, { formats, reuse, made });
}

function createLink({ page, screen, loaded, formats }: Latest): Link {
  const { location } = page;
  if (!loaded) {
    return (patch, base) => {
      if (process.env.NODE_ENV !== "production") reportNotLoaded(page, patch);
      return base ?? ownPath(location.pathname) + normalize(location.search);
    };
  }
  const link = createViewLink({ ...page, view: screen.view }, loaded, formats);
  // The environment is read once for a render. On a server, reading it costs a third of writing a link.
  if (process.env.NODE_ENV !== "production") {
    return (patch, base) => {
      checkPatch(loaded, patch ?? {});
      return link(patch, base);
    };
  }
  return link;
}

function createSet(latest: Latest): Members["set"] {
  return (given, options) => {
    const { store, loaded, screen, formats, reuse } = latest;
    if (process.env.NODE_ENV !== "production" && !loaded) reportNotLoaded(latest, given);
    if (!loaded) return;
    const view = { ...screen.view, ...store.view, ...store.input.typed?.values };
    const patch =
      typeof given === "function"
        ? given(toState(loaded, ({ id }) => view[id]!, formats, reuse))
        : given;
    if (process.env.NODE_ENV !== "production") checkPatch(loaded, patch);
    store.set(loaded, writePatch(loaded, patch, formats), options);
  };
}

/** Without a list, `reset` leaves personal fields alone, unless the state has no others. */
function createReset(latest: Latest): Members["reset"] {
  return (names, options) => {
    const fields = latest.loaded?.fields ?? [];
    const shared = fields.filter((field) => field.shared);
    const all = names ?? (shared.length ? shared : fields).map(({ name }) => name);
    latest.set(Object.fromEntries(all.map((name) => [name, undefined])), options);
  };
}

function createSetters(latest: Latest, name: string, options?: SetOptions): Setters {
  return {
    set: (next: unknown) =>
      latest.set((state) => {
        const value = typeof next === "function" ? next(state[name]) : next;
        const field = findByName(latest.loaded!.fields, name);
        // Kits say `null` for an emptied control.
        return { [name]: field?.nullable || field?.optional ? value : (value ?? undefined) };
      }, options),
    setText(text) {
      const { store, loaded } = latest;
      const field = loaded && findWritable(loaded, name);
      if (field) store.set(loaded, { [field.id]: serializeText(field, text) }, options, text);
    },
  };
}

/** Makes `useCookieState` for one framework. */
export function createHook(useBinding: () => Binding): UseCookieState {
  function useCookieState(name?: string, options: HookOptions<State> = {}): Members {
    const { formats, fallback, settled } = options;
    const latest = useLatest(usePage(useBinding(), name, options), formats);
    const { store, page, screen, loaded, family, reuse } = latest;
    const fields = loaded?.fields ?? [];

    const parse = (read: Parameters<typeof toState>[1]): State =>
      loaded ? toState(loaded, read, formats, reuse) : (fallback ?? reuse("state", () => ({})));
    const state = parse(({ id }) => screen.shown[id]!);
    const chosen = fields
      .filter(
        (own) => own.shared && !own.isPosition && screen.shown[own.id] !== own.serializedDefault,
      )
      .map((own) => own.name);
    const { set, reset, setters } = latest;
    const link = createLink(latest);
    // Beyond the current address, links depend on the defaults and on the values that reset other fields.
    const behindLinks = page.fields.map((own) => [
      own.today ?? own.serializedDefault,
      own.causes.map((id) => screen.view[id]),
    ]);

    return {
      state,
      settled: parse(({ id }) => screen.settled[id]!),
      defaults: parse((field) => field.serializedDefault),
      chosen: reuse(`chosen ${chosen}`, () => chosen),
      shows: (address) => isLinkTo(family, screen.shown, address),
      loaded: !!loaded,
      restored: !!loaded?.restored && fields.every((own) => screen.view[own.id] === own.loaded),
      pending: screen.isPending,
      problems: loaded?.problems ?? reuse("problems", () => []),
      link: reuse(`link ${loaded?.name} ${link()} ${behindLinks}`, () => link),
      set,
      reset,
      bind(name, options = {}) {
        const field = loaded && findWritable(loaded, name);
        if (!field) return { name, onChange() {} };
        if (process.env.NODE_ENV !== "production" && settled && options.debounce)
          reportSettledControl(loaded, name);
        return bindField(store, loaded, screen, field, options, formats);
      },
      field(name, options) {
        if (process.env.NODE_ENV !== "production" && loaded)
          checkPatch(loaded, { [name]: undefined });
        const field = findByName(fields, name);
        const value = state[name];
        const text = field
          ? (screen.typed?.texts?.[field.id] ?? splitTexts(field, screen.shown[field.id]!).join())
          : `${value ?? ""}`;
        // Options are usually written inline, so they are compared by content.
        const key = JSON.stringify([name, options]);
        setters[key] ??= createSetters(latest, name, options);
        return { value, text, ...setters[key] };
      },
    };
  }
  return useCookieState as UseCookieState;
}
