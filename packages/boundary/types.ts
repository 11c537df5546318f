import type { HandlerArgs } from "../cookies/index.js";

// What the boundary uses of a framework's server build.

/** The part of a server build of Remix or React Router that `withCookieState` needs. */
export interface ServerBuild {
  /** The app's `entry.server`. */
  entry: { module: object };
  /** The app's routes, by their ids. */
  routes: Record<
    string,
    { id: string; parentId?: string; path?: string; index?: boolean; module: object } | undefined
  >;
}

export type Handler = (args: HandlerArgs) => unknown;

export type Middleware = <Result>(
  args: HandlerArgs,
  next: () => Promise<Result>,
) => Promise<Result>;

export interface RouteModule {
  default?: unknown;
  ErrorBoundary?: unknown;
  loader?: Handler;
  action?: Handler;
  middleware?: Middleware[];
}

export interface EntryModule {
  default(
    request: Request,
    status: number,
    headers: Headers,
    routerContext: { staticHandlerContext: { matches: { params: object }[] } },
    context: unknown,
  ): Response | Promise<Response>;
  handleDataRequest?(response: Response, args: HandlerArgs): Response | Promise<Response>;
  handleError?(error: unknown, args: HandlerArgs): void;
}
