import { findUnknown, isRecord } from "../cookies/index.js";
import type {
  AnyState,
  CustomFormat,
  FieldOfParent,
  Format,
  FormatName,
  ItemFormat,
  Patch,
  SortItem,
} from "../query/index.js";
import { StateError } from "./problem.js";

type Scalar = string | number | boolean | bigint | Date;

/** The formats that fit a field with this value. */
type FormatFor<Value> = unknown extends Value
  ? FormatName | Format | ItemFormat
  : Fitting<NonNullable<Value>> | CustomFormat<NonNullable<Value>>;

type Fitting<Value> =
  | ([Value] extends [readonly (Scalar | undefined)[]]
      ? number extends Value["length"]
        ? "comma"
        : never
      : never)
  | ([Value] extends [readonly SortItem[]] ? "sort" : never)
  | ([Value] extends [Date] ? "day" : never)
  | ([Value] extends [number] ? "index" : never);

/** The options of one field, under `fields` in the options of `defineState`. */
export interface FieldOptions<Name, Value = unknown> {
  /**
   * The field's name in the URL, which is its own name by default. Of several names, links have the
   * first and all are read, so that old links go on working. With `false`, only server code changes the
   * field. For a record, a name with a `*`, such as `"filter.*"`, makes each key a parameter.
   */
  param?: string | readonly string[] | false | undefined;
  /** The field's name in the cookie, which is its own name by default. With `false` it is never remembered. */
  key?: string | false | undefined;
  /**
   * `false` makes the field a personal setting, such as a theme. It is remembered, but a link has it
   * only if that link changes it. It outlasts a sign-out. The default is `true`.
   */
  share?: boolean | undefined;
  /** `true` says that the loader does not use the field, so `set` makes no request for it. The default is `false`. */
  shallow?: boolean | undefined;
  /** With `true`, a `set` that changes only such fields adds no history entry. The default is `false`. */
  replace?: boolean | undefined;
  /**
   * The field goes back to its default when one of these fields changes, unless the same change gives it
   * a value too. A city has `resetOn: ["country"]`, and `"period.days"` names a field of the parent. A page
   * number or a cursor has `resetOn: "*"`, which stands for every field of the state and of its parent that
   * has a parameter and is not shallow. By default no change resets a field.
   */
  resetOn?: readonly Name[] | "*";
  /** How the URL spells the value, such as `"comma"` for `a,b`. It does not change the cookie. */
  format?: FormatFor<Value>;
}

/** The options of a state's cookie. The cookie is always HttpOnly. */
export interface StateCookieOptions {
  /** The cookie's name. The default is `cm-` and the state's name. */
  name?: string | undefined;
  /** The path under which the browser sends the cookie. The default is `/`. */
  path?: string | undefined;
  /** A domain whose subdomains share the cookie. By default only the page's own host gets it. */
  domain?: string | undefined;
  /** How long a view is remembered after its last change, in seconds. The default is 30 days. */
  maxAge?: number | undefined;
  /** Whether requests from other sites carry the cookie. The default is `"lax"`. */
  sameSite?: "lax" | "strict" | "none" | undefined;
  /** Limits the cookie to https. By default it is on when the URL, `X-Forwarded-Proto` or `Forwarded` says https. */
  secure?: boolean | undefined;
  /** Set it for a page in another site's frame. It implies `secure` and `sameSite: "none"`. The default is `false`. */
  partitioned?: boolean | undefined;
  /** Renews the cookie on each visit, so that `maxAge` counts from the last one. By default only a cookie with a personal value is renewed. */
  rolling?: boolean | undefined;
  /** The bytes that the cookies of all states may take together. One cookie may take half. The default is 4,096. */
  budget?: number | undefined;
  /** Signs the cookie. The first secret writes, and all of them read. Without this option the cookie is plain, and `undefined` throws. */
  secrets?: readonly string[] | undefined;
  /** Encrypts the cookie, which needs `secrets`. The default is `false`. */
  encrypt?: boolean | undefined;
}

/** A loader's or an action's arguments, as `perRequest` gets them. Annotate its parameter for a `context`. */
export interface HandlerArgs {
  request: Request;
  params: Record<string, string | undefined>;
  context: unknown;
}

type RequestOptions<State> = Omit<LoadOptions<State>, "form"> | undefined;

/** The options of `defineState`. */
export interface StateOptions<State = Record<string, unknown>, Parent = undefined> {
  /** The options of single fields, by field name, as in `{ page: { resetOn: "*" } }`. */
  fields?: {
    [Name in keyof State]?: FieldOptions<keyof State | FieldOfParent<Parent>, State[Name]>;
  };
  /**
   * The state of a layout above this one, such as a period. It is opened with this state, as `view.parent`,
   * and links have both. It may have no parent of its own. By default a state has none.
   *
   * @example
   * const period = defineState("period", z.object({ days: z.int().default(7) }));
   * defineState("orders", z.object({ page: z.int().default(1) }), {
   *   parent: period,
   *   fields: { page: { resetOn: "*" } },
   * });
   */
  parent?: Parent;
  /**
   * What an address without the state's parameters gets. With `"render"`, the default, the loader gets
   * the remembered view. `"redirect-always"` sends the visitor to that view's address, for code that reads the
   * URL. So does `"redirect"`, except that it takes a request from the state's own page for "Clear".
   */
  restore?: "render" | "redirect" | "redirect-always" | undefined;
  /** A text that goes before each parameter that has no `param` of its own, such as `"open."`. */
  prefix?: string | undefined;
  /** With `"full"`, the default, a link has every field that is not personal. `"short"` leaves defaults out. */
  links?: "full" | "short" | undefined;
  /** By default the hook writes a restored view into the address bar. `false` leaves the address as it is. */
  pin?: boolean | undefined;
  /** With `true`, a bad parameter throws a 400 `Response` that names it. By default the field gets its default. */
  strict?: boolean | undefined;
  /** Converts what an earlier schema has stored. It gets the cookie's raw object on every read, before validation. */
  migrate?: (stored: Record<string, unknown>) => Record<string, unknown>;
  /** The name, lifetime and protection of the cookie. */
  cookie?: StateCookieOptions | undefined;
  /**
   * Gives the `scope`, `defaults` and `remember` of every `wrap`, `load` and `loadInBrowser`, so that no
   * route can forget them. A call's own options replace these one by one.
   *
   * @example
   * defineState("orders", z.object({ q: z.string().default("") }), {
   *   perRequest: ({ params }) => ({ scope: params.tenant }),
   * });
   */
  perRequest?(args: HandlerArgs): RequestOptions<State> | Promise<RequestOptions<State>>;
  /** With `true`, each load logs where its values came from and what was stored. The default is `false`. */
  debug?: boolean | undefined;
}

/** The options of any state, with a parent or without. */
export type AnyStateOptions = StateOptions<Record<string, unknown>, AnyState>;

/** The options of `wrap`, `load`, `loadInBrowser` and `parse`. */
export interface LoadOptions<State = object> {
  /** Defaults for this request in place of the schema's, such as today or the signed-in user. */
  defaults?: Patch<State> | undefined;
  /**
   * A user's or a tenant's id. Each id has a memory of its own. With `null` the browser has one memory, and with
   * `undefined` nothing is read or remembered. Without this option a state has its parent's scope, or else `null`.
   */
  scope?: string | number | bigint | null | undefined;
  /** With `false`, the cookie is read, but neither the server nor the hook writes one. The default is `true`. */
  remember?: boolean | undefined;
  /** With `false`, `load` does not read a posted form. Use it for a form that is not about the view. */
  form?: boolean | undefined;
}

const STATE_OPTIONS =
  "fields parent restore prefix links pin strict migrate cookie perRequest debug".split(" ");
const FIELD_OPTIONS = ["param", "key", "share", "shallow", "replace", "resetOn", "format"];
const COOKIE_OPTIONS =
  "name path domain maxAge sameSite secure partitioned rolling budget secrets encrypt".split(" ");

/** What an option must be, if it is given. */
interface Rule {
  fits(value: unknown): boolean;
  wanted: string;
}

const BOOLEAN: Rule = { fits: (value) => typeof value === "boolean", wanted: "true or false" };

/** Whether a value of the option `restore` is one of the two that redirect. */
export function isRedirecting(restore: unknown): boolean {
  return restore === "redirect" || restore === "redirect-always";
}

const STATE_RULES: Record<string, Rule> = {
  links: { fits: (value) => value === "full" || value === "short", wanted: '"full" or "short"' },
  restore: {
    fits: (value) => value === "render" || isRedirecting(value),
    wanted: '"render", "redirect" or "redirect-always"',
  },
  prefix: { fits: (value) => typeof value === "string", wanted: 'a text, such as "open."' },
  perRequest: {
    fits: (value) => typeof value === "function",
    wanted: "a function from a handler's arguments to { scope, defaults, remember }",
  },
  debug: BOOLEAN,
};

/** An object without a text of its own would give all users the one scope "[object Object]". */
function isScope(value: unknown): boolean {
  if (typeof value !== "object") return ["string", "number", "bigint"].includes(typeof value);
  return typeof value?.toString === "function" && !`${value}`.includes("[object ");
}

/** The scope that a call's options give, or the parent's if they say nothing. NaN is what `Number` makes of no id. */
export function scopeIn(
  options: LoadOptions,
  parent?: Pick<LoadOptions, "scope">,
): LoadOptions["scope"] {
  if (!("scope" in options)) return parent ? parent.scope : null;
  return Number.isNaN(options.scope) ? undefined : options.scope;
}

const REQUEST_RULES: Record<string, Rule> = {
  scope: { fits: isScope, wanted: "a text or a number, such as an id" },
  defaults: { fits: isRecord, wanted: "an object of fields" },
  remember: BOOLEAN,
};

/** The options that each call takes. */
const CALL_RULES = {
  perRequest: REQUEST_RULES,
  load: { ...REQUEST_RULES, form: BOOLEAN },
  parseOfChild: {
    ...REQUEST_RULES,
    form: BOOLEAN,
    parent: { fits: isRecord, wanted: "the parent's options, such as { scope }" },
  },
  wrap: {
    ...REQUEST_RULES,
    form: { fits: (value: unknown) => value === false, wanted: "false: a wrap never reads a body" },
  },
};

function checkValues(owner: string, options: object, rules: Record<string, Rule>): void {
  for (const [option, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, option) ? rules[option] : undefined;
    if (rule && value != null && !rule.fits(value))
      throw new StateError(`\`${option}\` ${owner} must be ${rule.wanted}.`);
  }
}

/** Throws for an unknown option. `path` leads to these options, as in "cookie.". */
export function checkKnown(
  owner: string,
  options: object | undefined,
  known: string[],
  path = "",
): void {
  const unknown = findUnknown(options, known, path);
  if (unknown) throw new StateError(`${owner} has ${unknown}`);
}

/** Throws for an option of `defineState` that is unknown or cannot work. */
export function checkStateOptions(name: string, options: AnyStateOptions): void {
  if (typeof name !== "string" || !name) {
    throw new StateError('A state needs a name: defineState("cities", schema).');
  }
  const owner = `defineState("${name}")`;
  checkKnown(owner, options, STATE_OPTIONS);
  checkKnown(owner, options.cookie, COOKIE_OPTIONS, "cookie.");
  for (const [field, own] of Object.entries(options.fields ?? {}))
    checkKnown(owner, own, FIELD_OPTIONS, `fields.${field}.`);
  checkValues(`of "${name}"`, options, STATE_RULES);
  if (isRedirecting(options.restore) && options.links === "full") {
    throw new StateError(
      `"${name}" has \`restore: "${options.restore}"\`, which needs short links. Remove \`links: "full"\`.`,
    );
  }
}

/** Throws for a call's option that is unknown or cannot work. */
export function checkCallOptions(
  { name, parent }: { name: string; parent: object | undefined },
  call: string,
  options: unknown,
): LoadOptions {
  if (options == null) return {};
  const owner = `${call}() of "${name}"`;
  if (!isRecord(options)) {
    const orFunction = call === "wrap" ? ", or a function that gives one" : "";
    throw new StateError(`The options for ${owner} must be an object${orFunction}.`);
  }
  const ofOthers = call === "parse" && parent ? "parseOfChild" : "load";
  const rules = CALL_RULES[call === "wrap" || call === "perRequest" ? call : ofOthers];
  checkKnown(owner, options, Object.keys(rules));
  checkValues(`for ${owner}`, options, rules);
  return options;
}
