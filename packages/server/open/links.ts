import { hostOf, isGet, isHttps, patternOf } from "../../cookies/index.js";
import {
  createBaseLinker,
  type LinkPart,
  onThisHost,
  spell,
  splitAddress,
  withoutIndex,
  writeGiven,
  writeLink,
} from "../../query/index.js";
import { toLinkPart } from "../merge/layers.js";
import {
  basenameOf,
  isSamePath,
  ownSender,
  pagePath,
  segmentsOf,
  showsDataUrl,
  statedOrigin,
} from "../request/page.js";
import { type Incoming, isDocument, type RouteArgs } from "../request/request.js";
import type { ServerField } from "../schema/field.js";
import type { Model } from "../schema/model.js";
import type { Visit } from "./visit.js";

// The links that the server writes: to any view, and to the request's own page.

/** Personal parameters stay in a restoring redirect like foreign ones, since it stores nothing. */
export function sharedPart(visit: Visit): LinkPart {
  const part = toLinkPart(visit);
  return { ...part, fields: part.fields.filter((field) => field.shared) };
}

interface Linker {
  model: Model;
  write: ReturnType<typeof createBaseLinker<ServerField>>;
}

function toLinker(model: Model): Linker {
  return {
    model,
    write: createBaseLinker([{ ...model, remembersNothing: !model.remembered.length }]),
  };
}

/** Makes a state's `toQueryString`. `current` gives its model, which changes when a default does. */
export function compileLinks(
  current: () => Model,
): (base: string, state?: Record<string, unknown>) => string {
  let linker = toLinker(current());
  return (base, state = {}) => {
    const { short, fields } = linker.model;
    // A full link that is given every value does not depend on the defaults, so nobody is asked for them.
    const needsDefaults = short || fields.some(({ name }) => state[name] === undefined);
    const model = needsDefaults ? current() : linker.model;
    if (model !== linker.model) linker = toLinker(model);
    return linker.write((field) => {
      const value = state[field.name];
      return (
        field.shared &&
        (value === field.defaultValue ? field.serializedDefault : writeGiven(field, value))
      );
    }, base);
  };
}

/** The request's own page, as a router would have it. */
export function ownLocation(incoming: Incoming): { pathname: string; search: string } {
  const { request } = incoming;
  return { pathname: request ? pagePath(request) : "", search: ownSearch(incoming) };
}

/** Makes an address fit for a `Location` header, which takes only printable ASCII. */
export function toLocation(url: string): string {
  return onThisHost(url).replace(/[^!-~]+/g, (run) => spell(run).replaceAll("+", "%20"));
}

/** Whether a full URL is of the request's origin. A proxy may hide that the request was https. */
function isOwnOrigin({ protocol, host }: URL, request: Request): boolean {
  const isOwnProtocol = protocol === "https:" || (protocol === "http:" && !isHttps(request));
  return isOwnProtocol && [hostOf(request), new URL(request.url).host].includes(host);
}

/** Keeps an address, which may be a visitor's text, on the request's origin. Of another's URL it takes the rest. */
export function onThisOrigin({ incoming: { request }, definition }: Visit, given: string): string {
  let address = toLocation(given);
  let origin = "";
  if (/^[a-z][a-z\d+.-]*:/i.test(address)) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    address = url ? `/${url.pathname}${url.search}${url.hash}` : "/";
    if (url && request && isOwnOrigin(url, request)) origin = url.origin;
    else {
      definition.warnings.inDevelopment(
        "has kept a redirect on this origin, because view.redirect() got another one's address as a text. To leave, pass new URL(address).",
      );
    }
  }
  // A router that resolves `..//host` or `./\host` would arrive at another host.
  const [path, search, hash] = splitAddress(address);
  return origin + path.replace(/[/\\]+/g, "/") + search + hash;
}

/** The page's path as the app would write it, without the basename, if the route's pattern tells that. */
function routerPath(args: RouteArgs, path: string): string | undefined {
  const pattern = patternOf(args);
  if (pattern === undefined) return undefined;
  const { length } = basenameOf(args, pattern);
  if (length && length === segmentsOf(path).length) return undefined;
  return path.replace(new RegExp(`^(/+[^/]+){${length}}`), "");
}

/**
 * What goes before the query of a redirect to the request's own page. "" leaves the path to the router.
 * A data request gets a full URL where the browser has named its origin, because the routers put their
 * basename before any other address, and fail to take it off the home route's.
 */
function addressOf(args: RouteArgs): string {
  const { request } = args;
  const path = pagePath(request);
  const isData = showsDataUrl(request);
  const sender =
    (isData || !isDocument(request)) &&
    (ownSender(request, "referer") ?? ownSender(request, "origin"));
  if (sender) {
    // The page's own address is spelt best, since a proxy may decode a path and a router may drop its final
    // slash. But a navigation may be on its way to the same path with a slash.
    const own = isSamePath(sender.pathname, path) ? sender.pathname : path;
    const gainsSlash = isGet(request) && path.endsWith("/") && !own.endsWith("/");
    return sender.origin + own + (gainsSlash ? "/" : "");
  }
  // A request that code made, and no browser sent, may be for another page.
  if (!isData) return request.headers.has("host") && path === onThisHost(path) ? "" : path;
  // React Router 8 would resolve a bare query against its data URL. `Host` comes after the path, since a
  // proxy may have rewritten it. "." is the route that answers, which for a loader may be a parent.
  const origin = statedOrigin(request);
  return routerPath(args, path) ?? (origin ? origin + path : request.method === "GET" ? path : ".");
}

/** The query of the request's page, without what the router has added. */
function ownSearch(incoming: Incoming): string {
  const query = new URLSearchParams(incoming.query);
  // React Router 8 leaves the parameter of its data requests in the URL.
  query.delete("_routes");
  return withoutIndex(`?${query}`);
}

/** The request's own page: without a query, and with its query and these parts. */
export function ownLinks(incoming: Incoming, parts: LinkPart[]): { bare: string; link: string } {
  const path = incoming.args && incoming.entry !== "loadInBrowser" ? addressOf(incoming.args) : "";
  return { bare: writeLink(path, []), link: writeLink(path + ownSearch(incoming), parts) };
}
