import { warnOfUnknown } from "../cookies/index.js";
import type {
  CustomFormat,
  Format,
  FormatName,
  ItemFormat,
  Patch,
  SortItem,
} from "../query/index.js";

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

/** The options of one field. `Name` is the name of any field of the state. */
export interface FieldOptions<Name, Value = unknown> {
  /**
   * The name in the URL. Of a list, the first is written and all are read, so old links live.
   * `false`: only server code changes the field. For a record, `"filter.*"` makes each key a parameter.
   */
  param?: string | readonly string[] | false;
  /** The name in the cookie. `false`: never remembered. */
  key?: string | false;
  /** `false`: a personal setting. It is in a link only when that link's patch names it. */
  share?: boolean;
  /** `true`: the loader does not depend on it, so `set` makes no request for it. */
  shallow?: boolean;
  /** `true`: a `set` that changes only such fields replaces the history entry. */
  replace?: boolean;
  /** Back to its default when one of these fields changes, unless the same change names it too. */
  resetOn?: readonly Name[];
  /** Its spelling in the URL. The cookie is the same with any. */
  format?: FormatFor<Value>;
}

/** The options of a state's cookie, which is always HttpOnly. */
export interface StateCookieOptions {
  /** `cm-<name>` by default. */
  name?: string;
  /** `/` by default. */
  path?: string;
  domain?: string;
  /** In seconds; 30 days by default. */
  maxAge?: number;
  /** `lax` by default. */
  sameSite?: "lax" | "strict" | "none";
  /** By default, when the request or its `X-Forwarded-Proto` or `Forwarded` says https. */
  secure?: boolean;
  /** For a page in another site's frame. It implies `secure`, and `sameSite: "none"` by default. */
  partitioned?: boolean;
  /** Renews the cookie on each document request. */
  rolling?: boolean;
  /** The bytes that all view cookies of a request may take, 4,096 by default. One may take half. */
  budget?: number;
  /** Signs the cookie. The first secret writes and all read. */
  secrets?: readonly string[];
  /** Encrypts the cookie. Needs `secrets`. */
  encrypt?: boolean;
}

/** The options of `defineState`. */
export interface StateOptions<State = Record<string, unknown>> {
  fields?: { [Name in keyof State]?: FieldOptions<keyof State, State[Name]> };
  /** `redirect`: a bare address is redirected to the remembered view, for code that reads the URL. */
  restore?: "render" | "redirect";
  /** Goes before each parameter that has no `param` of its own. */
  prefix?: string;
  /** `full`: a link carries every shared field. `short`: it leaves defaults out. */
  links?: "full" | "short";
  /** `false`: the hook leaves a bare address bare. */
  pin?: boolean;
  /** `true`: a bad parameter throws a 400 `Response` that names it. */
  strict?: boolean;
  /** Runs on the cookie's raw object, by `key`, before validation. */
  migrate?: (stored: Record<string, unknown>) => Record<string, unknown>;
  cookie?: StateCookieOptions;
}

/** The options of `load` and `parse`. */
export interface LoadOptions<State = object> {
  /** Defaults for this request, such as the signed-in user or today. */
  defaults?: Patch<State>;
  /** A user's or a project's id. Each value has a memory of its own. */
  scope?: string | number | bigint | null;
  /** `false`: reads the cookie but writes none, on the server or in the browser. */
  remember?: boolean;
  /** `false`: `load` leaves the body alone, for an action whose form is not about the view. */
  form?: boolean;
}

const STATE_OPTIONS = "fields restore prefix links pin strict migrate cookie".split(" ");
const FIELD_OPTIONS = ["param", "key", "share", "shallow", "replace", "resetOn", "format"];
const COOKIE_OPTIONS =
  "name path domain maxAge sameSite secure partitioned rolling budget secrets encrypt".split(" ");

export function warnOfUnknownOptions(name: string, options: StateOptions): void {
  const owner = `defineState("${name}")`;
  warnOfUnknown(owner, options, STATE_OPTIONS);
  warnOfUnknown(owner, options.cookie, COOKIE_OPTIONS, "cookie.");
  for (const [field, own] of Object.entries(options.fields ?? {})) {
    warnOfUnknown(owner, own, FIELD_OPTIONS, `fields.${field}.`);
  }
}
