import { findExchange, Warnings } from "../cookies/index.js";
import { type AnyState, findSharedParam, type NotInferred } from "../query/index.js";
import { forget, watchSignOuts } from "./commit/commit.js";
import { toCookieLine } from "./commit/lines.js";
import { compileCookie, type Definition, warnOfSameCookie } from "./cookie/state-cookie.js";
import { load } from "./entry/load.js";
import { wrap } from "./entry/wrap.js";
import { compileLinks } from "./open/links.js";
import {
  type AnyStateOptions,
  checkKnown,
  checkStateOptions,
  type FieldOptions,
  type StateOptions,
} from "./options.js";
import { StateError } from "./problem.js";
import {
  argsOf,
  type Incoming,
  type RouteArgs,
  readParts,
  readRequest,
} from "./request/request.js";
import { compileModel, followDefaults, toState } from "./schema/model.js";
import type { ChildDefinition, StateDefinition, StateSchema } from "./types.js";

/** What `defineState` has worked out for each object that it returned. */
const definitions = new WeakMap<object, Definition>();

function definitionsIn(others: unknown = []): Definition[] {
  const found = Array.isArray(others) ? others.map((other) => definitions.get(other)) : [undefined];
  if (found.every((definition) => !!definition)) return found;
  throw new StateError("`with` for forget() must be a list of what defineState() returns.");
}

function findParent(name: string, given: object | undefined): Definition | undefined {
  if (given == null) return undefined;
  const parent = definitions.get(given);
  const owner = `\`parent\` of "${name}"`;
  if (!parent) {
    throw new StateError(
      `${owner} must be what defineState() returns. Pass the definition itself, as in { parent: period }.`,
    );
  }
  if (parent.parent) {
    throw new StateError(
      `${owner} is "${parent.name}", which has a parent of its own. Use "${parent.parent.name}" as the parent of both, or join the two into one state.`,
    );
  }
  return parent;
}

/** Throws unless a child and its parent can be in one link and one response. */
function checkApart(child: Definition, parent: Definition): void {
  const owner = `"${child.name}" and its \`parent\``;
  if (child.name === parent.name)
    throw new StateError(`${owner} have the same name. Give one another name.`);
  if (child.cookie.names.cookie === parent.cookie.names.cookie)
    throw new StateError(`${owner} have the same cookie. Give one another \`cookie.name\`.`);
  const param = findSharedParam(child.fields, parent.fields);
  if (param) {
    throw new StateError(
      `${owner} "${parent.name}" share the parameter "${param}". Give one a \`prefix\`, or the field a \`param\`.`,
    );
  }
}

function readOnServer(input: Request | RouteArgs): Incoming {
  const args = argsOf(input);
  return readRequest("load", args, findExchange(args));
}

type ServerOnlyOf<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends { param: false } ? Name : never;
}[keyof Fields];

type FieldsOf<Schema extends StateSchema, Parent> = StateOptions<
  Schema["_zod"]["output"],
  Parent
>["fields"] & {};

/** A state that has no parent of its own. */
type PossibleParent = AnyState & { readonly "~parent"?: undefined };

/** Refuses unknown keys in `fields`, which TypeScript lets through where it infers a type. */
type NoUnknownKeys<Fields, Known> = {
  [Name in keyof Fields]: Name extends keyof Known
    ? Record<Exclude<keyof NonNullable<Fields[Name]>, keyof FieldOptions<Name>>, never> | undefined
    : never;
};

/**
 * Defines a state that lives in the URL and is remembered in a cookie.
 * Every field of the schema needs a default, or must be optional.
 *
 * @example
 * const cityList = defineState("cities", z.object({ page: z.int().min(1).default(1) }));
 */
export function defineState<
  Name extends string,
  Schema extends StateSchema,
  const Fields extends FieldsOf<Schema, Parent> = Record<never, never>,
  Parent extends PossibleParent | undefined = undefined,
>(
  name: Name,
  schema: Schema,
  options?: Omit<StateOptions, "fields" | "parent" | "perRequest"> &
    Pick<StateOptions<object, Parent>, "parent"> &
    Pick<StateOptions<NotInferred<Schema["_zod"]["output"]>>, "perRequest"> & {
      fields?: Fields &
        NotInferred<FieldsOf<Schema, Parent> & NoUnknownKeys<Fields, FieldsOf<Schema, Parent>>>;
    },
): Parent extends AnyState
  ? ChildDefinition<Schema["_zod"]["output"], Name, ServerOnlyOf<Fields>, Parent>
  : StateDefinition<Schema["_zod"]["output"], Name, ServerOnlyOf<Fields>>;
export function defineState(name: string, schema: unknown, given: object = {}): StateDefinition {
  const options: AnyStateOptions = given;
  checkStateOptions(name, options);
  const parent = findParent(name, options.parent);
  const definition: Definition = {
    ...compileModel(name, schema, options, parent),
    parent,
    cookie: compileCookie(name, options.cookie ?? {}),
    perRequest: options.perRequest,
    debug: !!options.debug,
    warnings: new Warnings(`The state "${name}"`),
    current: () => current(),
  };
  const current = followDefaults(definition);
  if (parent) checkApart(definition, parent);
  warnOfSameCookie(definition, new Error());
  watchSignOuts(definition);
  const toQueryString = compileLinks(current);

  const state: StateDefinition = {
    name,
    get defaults() {
      const now = current();
      return toState(now, now.defaultValues);
    },
    wrap: ((handler, options) =>
      wrap(definition, handler as never, options)) as StateDefinition["wrap"],
    load: (input, options) => load(definition, () => readOnServer(input), options),
    loadInBrowser: (input, options) =>
      load(definition, () => readRequest("loadInBrowser", argsOf(input)), options),
    parse: (input = {}, options) => load(definition, () => readParts(input), options),
    async forget(input, options) {
      checkKnown(`forget() of "${name}"`, options, ["with"]);
      return forget([definition, ...definitionsIn(options?.with)], argsOf(input));
    },
    toQueryString,
    toSearchParams(values, into = new URLSearchParams()) {
      const params = new URLSearchParams(toQueryString(`?${into}`, values));
      for (const param of new Set(into.keys())) into.delete(param);
      for (const [param, value] of params) into.append(param, value);
      return into;
    },
    toCookie: (values, options) => toCookieLine(current(), values, options),
  };
  definitions.set(state, definition);
  return state;
}
