import { json } from "@remix-run/node";
import { withCookieState } from "remix-cookie-state/build";
import { nuqs, ours } from "./sides.js";
import { stateOf } from "./workload.js";

// A server build for remix-serve, whose routes all answer with the same state. One process serves two apps:
// the one under /plugin has the boundary, and the one under /bare does not. They share their paths,
// because the router takes longer to match a route that comes later.

const constant = async () => json({ state: stateOf(7) });
const Component = () => null;

function createApp(side) {
  const list = [
    { id: "constant", path: ":app/constant", module: { loader: constant } },
    { id: "state", path: ":app/state", module: { loader: ({ request }) => side.respond(request) } },
    { id: "layout", path: ":app/layout", module: { loader: async () => ({}), default: Component } },
    {
      id: "page",
      path: "page",
      parentId: "layout",
      module: { loader: constant, default: Component },
    },
  ];
  // A page renders nothing but its data.
  const render = (_request, status, headers, { staticHandlerContext: { loaderData } }) =>
    new Response(JSON.stringify(loaderData.page), { status, headers });
  return {
    routes: Object.fromEntries(list.map((route) => [route.id, route])),
    entry: { module: { default: render } },
  };
}

const apps = { bare: createApp(nuqs()), plugin: withCookieState(createApp(ours({}))) };

function forBothApps([id, route]) {
  const loader = (args) => apps[args.params.app].routes[id].module.loader(args);
  return [id, { ...route, module: { ...route.module, loader } }];
}

function render(request, status, headers, routerContext, context) {
  const { app } = routerContext.staticHandlerContext.matches[0].params;
  return apps[app].entry.module.default(request, status, headers, routerContext, context);
}

export const routes = Object.fromEntries(Object.entries(apps.bare.routes).map(forBothApps));
export const entry = { module: { handleError() {}, default: render } };
export const assets = { routes: {}, entry: {} };
export const future = { v3_singleFetch: true };
export const publicPath = "/assets/";
export const assetsBuildDirectory = "assets";
export const mode = "production";
