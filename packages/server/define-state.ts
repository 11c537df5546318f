import { type Awaitable, after } from "../cookies/index.js";
import type { Patch } from "../query/index.js";
import { compileMemory, namesIn } from "./memory/memory.js";
import { toStorable, writeLine } from "./memory/stored-form.js";
import { applyPatch, merge } from "./merge/merge.js";
import {
  type FieldOptions,
  type LoadOptions,
  type StateOptions,
  warnOfUnknownOptions,
} from "./options.js";
import { hasForm, readForm, requestOf } from "./request/request.js";
import { openVisit, readRequest, type Visit } from "./request/visit.js";
import { forget } from "./response/forget.js";
import { loadInBrowser } from "./response/in-browser.js";
import { compileLinks } from "./response/links.js";
import { openOnServer } from "./response/restore.js";
import { MergedView } from "./response/view.js";
import type { View } from "./response/view-types.js";
import { warnOfSameCookie } from "./same-cookie.js";
import { withDefaults } from "./schema/defaults.js";
import { compileModel, toState } from "./schema/model.js";
import { wrap } from "./wrap/wrap.js";

/** A zod 4 object schema, classic or mini. */
export interface StateSchema {
  _zod: { def: { type: "object" }; output: object };
}

/** What `parse` reads. */
export interface ParseInput {
  /** A Cookie header. */
  cookie?: string | null;
  /** A query string, `URLSearchParams`, or `FormData`, whose files are skipped. */
  params?: string | URLSearchParams | FormData | null;
}

/** A state, defined once and loaded for each request. */
export interface StateDefinition<
  State extends object = Record<string, unknown>,
  Name extends string = string,
  ServerOnly extends PropertyKey = never,
> {
  readonly name: Name;
  /** A new copy of the default state. */
  readonly defaults: State;
  /** Exists only as a type: the fields with `param: false`. */
  readonly "~serverOnly"?: ServerOnly;
  /**
   * Gives a loader or an action the view as its second argument. A loader's result gains the hook's
   * data and the cookie, and keeps its type. The options may be a function of the arguments.
   */
  wrap<
    Result,
    Args extends { request: Request } = {
      request: Request;
      params: Record<string, string | undefined>;
    },
    Rest extends unknown[] = [],
  >(
    handler: (args: Args, view: View<State>, ...rest: Rest) => Result,
    options?:
      | LoadOptions<State>
      | ((args: Args, ...rest: NotInferred<Rest>) => Awaitable<LoadOptions<State> | undefined>),
  ): (args: Args, ...rest: Rest) => Promise<Awaited<Result>>;
  /**
   * Merges the cookie, the query string and a urlencoded body, which the action can still read.
   * With `restore: "redirect"` it may throw a redirect.
   */
  load(request: Request | { request: Request }, options?: LoadOptions<State>): Promise<View<State>>;
  /** `load` for a `clientLoader` or an app without a server. It stores through `document.cookie`. */
  loadInBrowser(
    request: Request | { request: Request },
    options?: LoadOptions<State>,
  ): Promise<View<State>>;
  /** `load` without a `Request`. */
  parse(input?: ParseInput, options?: LoadOptions<State>): Promise<View<State>>;
  /** Headers that delete its cookies and inboxes in every scope, for signing out. */
  forget(request: Request | { request: Request }): Promise<Headers>;
  /** A link. Absent fields are default; the base's own query and hash are kept. */
  toQueryString(base: string, state?: Patch<State>): string;
  /** The same as `URLSearchParams`. `into` keeps its other parameters, and is returned. */
  toSearchParams(state?: Patch<State>, into?: URLSearchParams): URLSearchParams;
  /** The Set-Cookie line that remembers this state. */
  toCookie(state: Patch<State>, options?: Pick<LoadOptions, "scope">): Promise<string>;
}

function wantsForm(request: Request, options: LoadOptions | undefined): boolean {
  return options?.form !== false && hasForm(request);
}

function toView(visit: Visit): View {
  return new MergedView(visit);
}

type ServerOnlyOf<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends { param: false } ? Name : never;
}[keyof Fields];

type FieldsOf<Schema extends StateSchema> = StateOptions<Schema["_zod"]["output"]>["fields"] & {};

/** `NoInfer`, which TypeScript has only from 5.4 on. */
type NotInferred<Type> = [Type][Type extends unknown ? 0 : never];

/** TypeScript lets unknown keys through where it infers a type, as it does for `fields`. */
type NoUnknownKeys<Fields, Known> = {
  [Name in keyof Fields]: Name extends keyof Known
    ? Record<Exclude<keyof NonNullable<Fields[Name]>, keyof FieldOptions<Name>>, never> | undefined
    : never;
};

/**
 * Defines a state that lives in the URL and is remembered in a cookie.
 * Every field of the schema needs a default, or is optional.
 *
 * @example
 * const cityList = defineState("cities", z.object({ page: z.int().min(1).default(1) }));
 */
export function defineState<
  Name extends string,
  Schema extends StateSchema,
  const Fields extends FieldsOf<Schema> = Record<never, never>,
>(
  name: Name,
  schema: Schema,
  options?: Omit<StateOptions, "fields"> & {
    fields?: Fields & NotInferred<FieldsOf<Schema> & NoUnknownKeys<Fields, FieldsOf<Schema>>>;
  },
): StateDefinition<Schema["_zod"]["output"], Name, ServerOnlyOf<Fields>>;
export function defineState(name: string, schema: unknown, options: object = {}): StateDefinition {
  warnOfUnknownOptions(name, options);
  const model = {
    ...compileModel(name, schema, options),
    memory: compileMemory(name, (options as StateOptions).cookie ?? {}),
  };
  warnOfSameCookie(model, new Error());
  const toQueryString = compileLinks(model);

  return {
    name,
    get defaults() {
      return toState(model, model.initial);
    },

    wrap: ((handler, options) => wrap(model, handler as never, options)) as StateDefinition["wrap"],

    async load(input, options) {
      const incoming = readRequest(input);
      if (wantsForm(incoming.request, options)) incoming.form = await readForm(incoming.request);
      const own = withDefaults(model, options?.defaults);
      return after(openOnServer(own, incoming, options), toView);
    },

    async loadInBrowser(input, options) {
      const incoming = readRequest(input);
      if (wantsForm(incoming.request, options)) incoming.form = await readForm(incoming.request);
      return loadInBrowser(withDefaults(model, options?.defaults), incoming, options);
    },

    async parse({ cookie, params } = {}, options) {
      const sent = typeof params === "string" ? new URLSearchParams(params) : (params ?? undefined);
      // By shape, because a test environment may have two classes of this name.
      const isQuery = !!sent && "sort" in sent;
      const incoming = {
        request: undefined,
        header: cookie ?? "",
        query: isQuery ? sent : undefined,
        form: isQuery ? undefined : sent,
      };
      return after(openVisit(withDefaults(model, options?.defaults), incoming, options), toView);
    },

    forget: async (input) => forget(model.memory, requestOf(input)),

    toQueryString,

    toSearchParams(state, into = new URLSearchParams()) {
      const params = new URLSearchParams(toQueryString(`?${into}`, state));
      for (const param of new Set(into.keys())) into.delete(param);
      for (const [param, value] of params) into.append(param, value);
      return into;
    },

    async toCookie(state, { scope } = {}) {
      const { values } = applyPatch(model, merge(model, { stored: {} }), state);
      const { cookie } = await namesIn(model.memory, scope);
      return writeLine(model.memory, cookie, toStorable(model, cookie, values).json, false);
    },
  };
}
