import type { AnyState, NotInferred, Patch, StateOf } from "../query/index.js";
import type { LoadOptions } from "./options.js";
import type { Problem } from "./problem.js";

// The types of a definition and of a view, as an app sees them.

/** A zod 4 object schema, classic or mini. */
export interface StateSchema {
  /** The member by which zod describes a schema. */
  _zod: { def: { type: "object" }; output: object };
}

/** What `parse` reads in place of a `Request`. */
export interface ParseInput {
  /** The text of a Cookie header. */
  cookie?: string | null | undefined;
  /** A query string, `URLSearchParams`, or `FormData`, whose files are skipped. */
  params?: string | URLSearchParams | FormData | null | undefined;
}

type MaybeOptions<State> = LoadOptions<State> | undefined;

/** What `defineState` returns: a state that is defined once, and loaded for each request. */
export interface StateDefinition<
  State extends object = Record<string, unknown>,
  Name extends string = string,
  ServerOnly extends PropertyKey = never,
  OwnView = View<State>,
> {
  /** The state's name, by which the hook finds it. */
  readonly name: Name;
  /** A new copy of the schema's default state. */
  readonly defaults: State;
  /** The names of the fields with `param: false`. It exists only as a type, for the hook. */
  readonly "~serverOnly"?: ServerOnly;
  /**
   * Gives a loader or an action the view as its second argument. The response stores the view. A loader's
   * result gains the hook's data, and keeps its type. The options may be a function of the handler's arguments.
   *
   * @example
   * export const loader = orderList.wrap((_args, view) => ({ title: `Page ${view.state.page}` }));
   */
  wrap<
    Result,
    Args extends { request: Request } = {
      request: Request;
      params: Record<string, string | undefined>;
    },
    Rest extends unknown[] = [],
  >(
    handler: (args: Args, view: OwnView, ...rest: Rest) => Result,
    options?:
      | LoadOptions<State>
      | ((
          args: Args,
          ...rest: NotInferred<Rest>
        ) => MaybeOptions<State> | Promise<MaybeOptions<State>>),
  ): (args: Args, ...rest: Rest) => Promise<Awaited<Result>>;
  /**
   * Gives the view to a handler that builds its own response. It merges the cookie, the query and a
   * urlencoded form, which the action can still read. The view is stored unless the handler fails. If the state
   * restores by a redirect, it may throw that.
   *
   * @example
   * export async function loader(args: { request: Request }) {
   *   const view = await orderList.load(args);
   *   return view.data({ page: view.state.page });
   * }
   */
  load(request: Request | { request: Request }, options?: LoadOptions<State>): Promise<OwnView>;
  /** Does what `load` does in a `clientLoader` or an app without a server, and stores through `document.cookie`. */
  loadInBrowser(
    request: Request | { request: Request },
    options?: LoadOptions<State>,
  ): Promise<OwnView>;
  /**
   * Gives the view for a Cookie header and a query, where there is no `Request`. It never redirects.
   *
   * @example
   * const { state } = await orderList.parse({ params: "q=tea&page=2" });
   */
  parse(input?: ParseInput, options?: LoadOptions<State>): Promise<OwnView>;
  /**
   * Deletes what this state remembers, in every scope and with its personal fields. The states in `with` are
   * forgotten too. Only a server without a framework has to send the headers that it gives.
   *
   * @example
   * await orderList.forget(request, { with: [look] });
   */
  forget(
    request: Request | { request: Request },
    options?: { with?: readonly Pick<StateDefinition, "name" | "forget">[] | undefined },
  ): Promise<Headers>;
  /**
   * Writes a link to a view. Fields that `state` lacks are default, and `base` keeps its own query and hash.
   *
   * @example
   * const href = orderList.toQueryString("/orders", { q: "tea" });
   */
  toQueryString(base: string, state?: Patch<State>): string;
  /** Writes a view as `URLSearchParams`. If you pass `into`, it keeps its other parameters and is returned. */
  toSearchParams(state?: Patch<State>, into?: URLSearchParams): URLSearchParams;
  /** Gives the Set-Cookie line that remembers this view. Fields that `state` lacks are default. */
  toCookie(state: Patch<State>, options?: Pick<LoadOptions, "scope">): Promise<string>;
}

/** What `defineState` returns for a state with a `parent`. Its views are `ChildView`s. */
export interface ChildDefinition<
  State extends object,
  Name extends string,
  ServerOnly extends PropertyKey,
  Parent extends AnyState,
> extends StateDefinition<State, Name, ServerOnly, ChildView<State, StateOf<Parent>>> {
  /** The definition of the parent. It exists only as a type. */
  readonly "~parent"?: Parent;
  /** Gives the view for a Cookie header and a query, where there is no `Request`. The parent's options go under `parent`. */
  parse(
    input?: ParseInput,
    options?: LoadOptions<State> & { parent?: LoadOptions<StateOf<Parent>> | undefined },
  ): Promise<ChildView<State, StateOf<Parent>>>;
}

/** The status and headers of a view's response. */
export interface ViewInit extends ResponseInit {
  /** The views of other states that the same response hands over and stores. */
  with?: readonly Pick<View<object>, "state" | "loaderData">[];
}

/** A JSON `Response` whose type `useLoaderData<typeof loader>()` reads in Remix. */
export type JsonResponse<Body> = Omit<Response, "json"> & { json(): Promise<Body> };

/** What `data()` of Remix and React Router returns. */
export interface DataResult<Body> {
  /** The mark by which the frameworks know the result. */
  type: "DataWithResponseInit";
  /** The loader's data, with the hook's. */
  data: Body;
  /** The status and the headers. */
  init: ResponseInit & { headers: Headers };
}

/** Where a field's value came from. `"update"` is a change by server code. */
export type Source = "default" | "cookie" | "url" | "form" | "update";

/** The values of a state for one request, and the responses that store them. */
export interface View<State extends object = Record<string, unknown>> {
  /**
   * The values, merged from the defaults, the cookie and the URL. Change them with `update`. In an action whose
   * address has a refused parameter, reading them throws a 400, since the default could select more rows.
   */
  readonly state: State;
  /** Whether the values to remember differ from what the request's cookie held. */
  readonly changed: boolean;
  /** Whether some value came from the cookie and is not the default. */
  readonly restored: boolean;
  /** The names of the fields that are in links and not at their default, in the schema's order. Those with `resetOn: "*"` are left out. */
  readonly chosen: readonly string[];
  /** For each field, where its value came from. */
  readonly sources: { readonly [Name in keyof State]-?: Source };
  /** What could not be used or remembered, and why. */
  readonly problems: readonly Problem[];
  /** What the hook reads. Spread it into your data when you build the response yourself. */
  readonly loaderData: Record<`cookieState:${string}`, object>;
  /** Changes fields from server code, as in `update({ page: 1 })`. A value that fails the schema throws a `StateError`. */
  update(patch: Patch<State>): void;
  /**
   * Writes the address of this view with a change, on this page or on the path `base`, as the hook's `link`
   * does. A date that follows a request's default goes on doing so, which makes it the link to save.
   *
   * @example
   * export const loader = orderList.wrap((_args, view) => ({
   *   next: view.link({ page: view.state.page + 1 }),
   *   download: view.link({}, "/orders.csv"),
   * }));
   */
  link(patch?: Patch<State>, base?: string): string;
  /** Makes a JSON response with `body` and the hook's data. It works in every framework. */
  json<Body extends object>(body?: Body, init?: ViewInit | number): Promise<JsonResponse<Body>>;
  /** Does what `json` does for React Router and single fetch, where `body` keeps its Dates and promises. */
  data<Body extends object>(body?: Body, init?: ViewInit | number): Promise<DataResult<Body>>;
  /**
   * Makes a redirect that sets the cookie. Without `to`, it leads to this view's own link. A text stays on this
   * origin, so it may be a visitor's. Only a `URL` object leads to another.
   */
  redirect(to?: string | URL, init?: ViewInit | number): Promise<JsonResponse<never>>;
  /** Gives the headers of `init` with the view's cookies. Only a server without a framework needs them, and gets the cache headers too. */
  headers(init?: ViewInit): Promise<Headers>;
}

/** The view of a state with a `parent`. Its responses and links have both states. */
export interface ChildView<State extends object, ParentState extends object> extends View<State> {
  /** The view of the parent. Its `update` and `link` reset the fields of this state that depend on it. */
  readonly parent: View<ParentState>;
}
