import { type LinkPart, onThisHost, spell, writeLink } from "../../query/index.js";
import { isSamePath, ownSender, pagePath, showsDataUrl, statedOrigin } from "../request/page.js";
import { isDocument } from "../request/request.js";
import type { Incoming, Visit } from "../request/visit.js";
import { headerRoom } from "./budget.js";
import { toLinkPart } from "./links.js";

/** A header takes only printable ASCII. */
export function toLocation(url: string): string {
  return onThisHost(url).replace(/[^!-~]+/g, (run) => spell(run).replaceAll("+", "%20"));
}

/**
 * The page of a data request as a full URL, if its origin is known. The routers put their basename
 * before any other address, and fail to take it off the home route's.
 */
function fullAddress(request: Request): string | undefined {
  const isData = showsDataUrl(request);
  if (!isData && isDocument(request)) return undefined;
  const sender = ownSender(request, "referer") ?? ownSender(request, "origin");
  // The routers that show a data URL refuse actions too, where a proxy hides the host.
  const origin = sender?.origin ?? (isData ? statedOrigin(request) : undefined);
  const path = pagePath(request);
  return origin && origin + (sender && isSamePath(sender.pathname, path) ? sender.pathname : path);
}

/** What goes before the query of a redirect to the request's own page. "" leaves it to the router. */
function addressOf(request: Request | undefined): string {
  if (!request) return "";
  const full = fullAddress(request);
  if (full) return full;
  const path = pagePath(request);
  // React Router 8 would resolve a bare query against its data URL. "." is the path of the route that
  // answers, which for a loader may be a parent of the page.
  if (showsDataUrl(request)) return request.method === "GET" ? path : ".";
  // A request that code made, and no browser sent, may be for another page.
  return request.headers.has("host") && path === onThisHost(path) ? "" : path;
}

/** The request's own page, without a query, and with its query and these parts. */
export function ownLinks(incoming: Incoming, parts: LinkPart[]): { bare: string; link: string } {
  const path = incoming.isInBrowser ? "" : addressOf(incoming.request);
  const query = new URLSearchParams(incoming.query);
  // React Router 8 leaves the parameter of its data requests in the URL.
  query.delete("_routes");
  // A form on an index route adds this to tell its action from its parent's.
  if (query.get("index") === "") query.delete("index");
  return { bare: writeLink(path, []), link: writeLink(`${path}?${query}`, parts) };
}

/** The link to these views, or the bare address if a proxy would refuse a header that long. */
export function ownLocation(visits: Visit[], lines: string[]): { link: string; cut: boolean } {
  const { model, incoming } = visits[0]!;
  const parts = visits.map((visit) => toLinkPart(visit.model, visit.merged.values));
  const { bare, link } = ownLinks(incoming, parts);
  // Where a state restores by a redirect, a bare address from its own page would clear it.
  const mayBeCut = !visits.some((visit) => visit.model.redirects);
  const cut = mayBeCut && link.length > headerRoom(model.memory, lines);
  return { link: cut ? bare : link, cut };
}
