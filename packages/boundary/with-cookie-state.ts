import { aroundEntry } from "./entry.js";
import { aroundHandler } from "./handlers.js";
import { createMiddleware } from "./middleware.js";
import type { EntryModule, RouteModule, ServerBuild } from "./types.js";

type Route = NonNullable<ServerBuild["routes"][string]>;

/** The modules that have the boundary already. */
const bounded = new WeakSet<object>();

function replaceModule(owner: { module: object }, replace: () => object): void {
  if (bounded.has(owner.module)) return;
  owner.module = replace();
  bounded.add(owner.module);
}

function hasComponent(route: Route): boolean {
  const { default: Component, ErrorBoundary } = route.module as RouteModule;
  return !!(Component || ErrorBoundary);
}

/** Whether a route or one below it has a component. */
function leadsToPage(route: Route, routes: Route[]): boolean {
  return (
    hasComponent(route) ||
    routes.some((child) => child.parentId === route.id && leadsToPage(child, routes))
  );
}

/** The frameworks take a route for a resource if it has no component and is the last that an address matches. */
function isResource(route: Route, routes: Route[]): boolean {
  if (hasComponent(route) || (route.path === undefined && !route.index)) return false;
  return !routes.some(({ parentId, index, path }) => parentId === route.id && index && !path);
}

function aroundRoute(route: Route, routes: Route[], entry: EntryModule): RouteModule {
  const module: RouteModule = { ...route.module };
  const place = {
    entry,
    isResource: isResource(route, routes),
    isNeverPage: !leadsToPage(route, routes),
  };
  if (module.loader) module.loader = aroundHandler(module.loader, place);
  if (module.action) module.action = aroundHandler(module.action, place);
  // A framework without middleware ignores this export.
  if (!route.parentId) module.middleware = [createMiddleware(entry), ...(module.middleware ?? [])];
  return module;
}

/**
 * Puts the boundary around a server build's `entry` and `routes`, in place, and returns the build. The Vite
 * plugin calls this. Call it yourself only for a build that is written by hand, as in a test.
 *
 * @example
 * const build = withCookieState({ entry: { module: {} }, routes: {} });
 */
export function withCookieState<Build extends ServerBuild>(build: Build): Build {
  const entry = build.entry.module as EntryModule;
  const routes = Object.values(build.routes).filter((route) => !!route);
  replaceModule(build.entry, () => aroundEntry(entry));
  for (const route of routes) replaceModule(route, () => aroundRoute(route, routes, entry));
  return build;
}
