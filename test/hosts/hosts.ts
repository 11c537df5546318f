import { setMaxListeners } from "node:events";
import * as remix from "@remix-run/server-runtime";
import { withCookieState } from "../../packages/boundary/index.js";
import { Client } from "../browser.js";

// Each framework's own request handler, on a build that is written by hand and so needs no bundler.

// Each loader's `Request` listens to the first one's signal, and a test has dozens of loaders.
setMaxListeners(100);

const singleFetch = {
  name: "Remix single fetch",
  runtime: remix,
  future: { v3_singleFetch: true },
};

// `npm run check` has only the root's dependencies, and so runs the one host that is among them.
const only = process.env.ONLY_HOSTS?.split(",");
const frameworks = [
  { name: "Remix classic", runtime: remix, isClassic: true },
  singleFetch,
  ...(only?.every((name) => name.startsWith("Remix"))
    ? []
    : (await import("./routers.js")).routers),
].filter(({ name }) => only?.includes(name) ?? true);

// Where remix-serve's classes are installed, only the mode that installs them runs.
export const hosts = frameworks.filter(({ isClassic }) => isClassic || "json" in Response);

/** Each framework with and without a `headers` export, and behind middleware where that exists. */
export const setups = hosts.flatMap((host) =>
  (host.isRouter ? [false, true] : [false]).flatMap((hasMiddleware) =>
    [false, true].map((hasHeaders) => ({
      ...host,
      hasMiddleware,
      hasHeaders,
      name: `${host.name}${hasMiddleware ? ", middleware" : ""}${hasHeaders ? ", headers" : ""}`,
    })),
  ),
);

/** A document is the JSON of what the loaders gave. */
function renderLoaderData(_request, status, headers, { staticHandlerContext }) {
  return new Response(JSON.stringify(staticHandlerContext.loaderData), { status, headers });
}

/**
 * A handler for routes that are nested in this order, the first as the root and the last at `path`.
 * A route is its module. `errors` lists what the framework reports. `bound` stands for the Vite plugin.
 */
export function createApp(setup, modules, options = {}) {
  const { path = "page", basename, context, middleware, render = renderLoaderData } = options;
  const { bound = withCookieState } = options;
  const routes = Object.fromEntries(
    modules.map((module, depth) => {
      const isLast = depth === modules.length - 1;
      const id = depth ? `r${depth}` : "root";
      const route = {
        id,
        parentId: depth ? (depth > 1 ? `r${depth - 1}` : "root") : undefined,
        ...(isLast && (path ? { path } : { index: true })),
        ...(!depth && { path: "" }),
        module: {
          default: () => null,
          ...(!depth && setup.hasMiddleware && { middleware }),
          ...(isLast && setup.hasHeaders && { headers: () => ({ "Cache-Control": "no-store" }) }),
          ...module,
        },
      };
      return [id, route];
    }),
  );
  const errors = [];
  const build = {
    routes,
    basename,
    entry: {
      module: { default: render, handleError: (error) => errors.push(error), ...options.entry },
    },
    assets: { routes, entry: { module: "", imports: [] }, url: "", version: "" },
    future: { ...setup.future, ...(setup.hasMiddleware && { v8_middleware: true }) },
    ssr: true,
    prerender: [],
    routeDiscovery: { mode: "initial" },
  };
  const handler = setup.runtime.createRequestHandler(bound(build), "production");
  const { behindServer = (app) => app } = globalThis;
  return Object.assign(
    behindServer((request) => handler(request, context)),
    { errors },
  );
}

/** A browser that asks a handler, and keeps its cookies. */
export class HostClient extends Client {
  /** Resolves to the response, whose cookies have not arrived yet. */
  send(app, path, init = {}) {
    const headers = {
      host: "app.test",
      ...(this.cookie && { cookie: this.cookie }),
      ...init.headers,
    };
    return app(new Request(`https://app.test${path}`, { ...init, headers }));
  }

  async ask(app, path, init) {
    const response = await this.send(app, path, init);
    this.take(response.headers);
    return response;
  }
}

/** The address at which the router in the browser asks for a route's data. */
export function dataPath({ isClassic }, path, route, query = "") {
  return isClassic
    ? `${path}?${query}${query && "&"}_data=${route}`
    : `${path}.data${query && "?"}${query}`;
}

/** What a browser adds to the router's requests on this page. */
export const fetchedFrom = (page) => ({ accept: "*/*", referer: `https://app.test${page}` });

/** The path and query to which a response sends the browser, or the router in it. */
export async function targetOf(response, basename = "") {
  const { headers } = response;
  const inData = /"redirect","([^"]+)"/.exec(await response.text())?.[1].replaceAll("\\u0026", "&");
  const forRouter = headers.get("x-remix-redirect") ?? inData;
  const target = forRouter?.replace(/^\//, `${basename}/`) ?? headers.get("location");
  return target?.replace("https://app.test", "");
}

export const FORM = {
  method: "POST",
  body: "a=1",
  headers: { "content-type": "application/x-www-form-urlencoded" },
};
