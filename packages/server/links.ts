import { type LinkPart, onThisHost, type Texts, writeField, writeLink } from "../query/index.js";
import { headerRoom } from "./budget.js";
import type { Model, Values } from "./model.js";
import type { Visit } from "./visit.js";

/** `pick` gives `undefined` for a default. */
export function toLinkPart(
  { fields, short }: Model,
  pick: (field: Model["fields"][0]) => unknown,
): LinkPart {
  const texts: Texts = {};
  for (const field of fields) {
    const value = pick(field);
    texts[field.name] = value === field.initial ? field.fallback : writeField(field, value);
  }
  return { fields, texts, short };
}

export function valuesToLinkPart(model: Model, values: Values): LinkPart {
  return toLinkPart(model, (field) => values[field.index]);
}

/** A header takes only printable ASCII. */
export function toLocation(url: string): string {
  return onThisHost(url).replace(/[^!-~]+/g, (run) =>
    `${new URLSearchParams([["", run]])}`.slice(1).replaceAll("+", "%20"),
  );
}

/**
 * The routers put their basename before a path a second time, so a browser's request is answered
 * with the query alone. A request that code made may be for another page, and gets its path.
 */
function pathOf(request: Request | undefined): string {
  if (!request) return "";
  const { pathname } = new URL(request.url);
  return request.headers.has("host") && pathname === onThisHost(pathname) ? "" : pathname;
}

/** The link to these views, or the bare address if a proxy would refuse a header that long. */
export function ownLocation(visits: Visit[], lines: string[]): { link: string; cut: boolean } {
  const { model, incoming } = visits[0]!;
  const path = pathOf(incoming.request);
  const query = new URLSearchParams(incoming.query);
  // React Router 8 leaves the parameter of its data requests in the URL.
  query.delete("_routes");
  const parts = visits.map((visit) => valuesToLinkPart(visit.model, visit.merged.values));
  const link = writeLink(`${path}?${query}`, parts);
  const cut = link.length > headerRoom(model.memory, lines);
  return { link: cut ? writeLink(path, []) : link, cut };
}
