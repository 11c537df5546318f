import type { Patch } from "../../query/index.js";
import type { Problem } from "../problem.js";

/** A `ResponseInit`, and the other states that the same loader hands over. */
export interface ViewInit extends ResponseInit {
  with?: readonly Pick<View<object>, "state" | "loaderData">[];
}

/** A JSON `Response` whose type `useLoaderData<typeof loader>()` reads in Remix. */
export type JsonResponse<Body> = Omit<Response, "json"> & { json(): Promise<Body> };

/** What `data()` of Remix and React Router returns. */
export interface DataResult<Body> {
  type: "DataWithResponseInit";
  data: Body;
  init: ResponseInit & { headers: Headers };
}

/** The result of a merge, and the responses that store it. */
export interface View<State extends object = Record<string, unknown>> {
  /** The merged state. Change it with `update`. */
  readonly state: State;
  /** What is remembered differs from what the request's cookie held. */
  readonly changed: boolean;
  /** Some value came from the cookie and is not the default. */
  readonly restored: boolean;
  /** The fields that are in links and not at their default, in the schema's order. */
  readonly chosen: readonly string[];
  /** What could not be used or remembered. */
  readonly problems: readonly Problem[];
  /** For the hook. Spread it into the data when you build the response yourself. */
  readonly loaderData: Record<`cookieState:${string}`, object>;
  /** A change by server code. A value that fails the schema throws a `StateError`. */
  update(patch: Patch<State>): void;
  /** A JSON response with the state and its cookie. Works in every mode. */
  json<Body extends object>(body?: Body, init?: ViewInit | number): Promise<JsonResponse<Body>>;
  /** The same for single fetch and React Router, where `body` keeps its Dates and promises. */
  data<Body extends object>(body?: Body, init?: ViewInit | number): Promise<DataResult<Body>>;
  /** A redirect to `to`, or to this view's own link, with the cookie. */
  redirect(to?: string, init?: ViewInit | number): Promise<JsonResponse<never>>;
  /** The given headers with `Vary`, `Cache-Control` and any Set-Cookie. */
  headers(init?: ViewInit): Promise<Headers>;
}
