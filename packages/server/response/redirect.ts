import { onThisHost, spell, writeLink } from "../../query/index.js";
import type { Visit } from "../request/visit.js";
import { headerRoom } from "./budget.js";
import { toLinkPart } from "./links.js";

/** A header takes only printable ASCII. */
export function toLocation(url: string): string {
  return onThisHost(url).replace(/[^!-~]+/g, (run) => spell(run).replaceAll("+", "%20"));
}

/** The routers put their basename before a path again, so where it can be it is left to them. */
function pathOf(request: Request | undefined): string {
  if (!request) return "";
  const { pathname } = new URL(request.url);
  // React Router 8 shows the URL of its data request, and would resolve a bare query against that.
  // "." is the path of the route that answers, which for a loader may be a parent of the page.
  const page = pathname.replace(/(?<=\/)_root(\.data)?$|((?<=\/)_)?\.data$/, "");
  if (page !== pathname) return request.method === "GET" ? page : ".";
  // A request that code made, and no browser sent, may be for another page.
  return request.headers.has("host") && page === onThisHost(page) ? "" : page;
}

/** The link to these views, or the bare address if a proxy would refuse a header that long. */
export function ownLocation(visits: Visit[], lines: string[]): { link: string; cut: boolean } {
  const { model, incoming } = visits[0]!;
  const path = incoming.isInBrowser ? "" : pathOf(incoming.request);
  const query = new URLSearchParams(incoming.query);
  // React Router 8 leaves the parameter of its data requests in the URL.
  query.delete("_routes");
  // A form on an index route adds this to tell its action from its parent's.
  if (query.get("index") === "") query.delete("index");
  const parts = visits.map((visit) => toLinkPart(visit.model, visit.merged.values));
  const link = writeLink(`${path}?${query}`, parts);
  const cut = link.length > headerRoom(model.memory, lines);
  return { link: cut ? writeLink(path, []) : link, cut };
}
