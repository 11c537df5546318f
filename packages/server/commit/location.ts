import { linesOf, nameIn } from "../../cookies/index.js";
import { isParamOf, splitAddress, writeLink } from "../../query/index.js";
import { headerRoom } from "../cookie/state-cookie.js";
import { collect } from "../merge/collect.js";
import { hasSharedField, isBare } from "../merge/merge.js";
import { sharedPart } from "../open/links.js";
import { hasSignedOut, isAction, isUpdated, type Visit, withParents } from "../open/visit.js";
import { leadsTo, ownSender, pagePath } from "../request/page.js";
import { searchOf } from "../request/request.js";
import { markerOf } from "../schema/model.js";
import type { Line } from "./lines.js";
import { clearsView } from "./plan.js";

// A handler that knows nothing of this library redirects to bare addresses. Where a state restores by a
// redirect, such an address would not show what the handler means, so its `Location` gains parameters.
// If it only may lead to the state's page, the worst is that another page gets parameters that it does not read.

/** A wrapped handler's `Location` with the parameters that it needs, if it needs any. */
export function completeLocation(visits: Visit[], own: Headers, lines: Line[]): string | undefined {
  const { incoming, definition } = visits[0]!;
  const given = own.get("Location")!;
  const link = isAction(incoming) ? keepViews(visits, given, own) : markDefaultViews(visits, given);
  return link !== given && link.length <= headerRoom(definition.cookie, lines) ? link : undefined;
}

/** An action that returns to the page that it came from keeps that page's views. */
function keepViews(visits: Visit[], given: string, own: Headers): string {
  const { args } = visits[0]!.incoming;
  const page = ownSender(args!.request, "referer");
  if (!page || leadsTo(args!, given, page.pathname) === "no") return given;
  const ownCookies = linesOf(own).map(nameIn);
  const query = new URLSearchParams(searchOf(given));
  let link = given;
  for (const visit of withParents(visits.filter((one) => clearsView(one, given)))) {
    const { definition, scope } = visit;
    if (!isBare(definition, query)) continue;
    // The action may have changed the scope. Only with `"redirect"` does the bare address not restore.
    const isLeftToMemory = scope != null && (definition.redirectsAlways || !definition.redirects);
    const isForgotten = visit.peers.forgotten.cookies.has(definition.cookie) || hasSignedOut(visit);
    if (isUpdated(visit)) link = writeLink(link, [sharedPart(visit)]);
    // With `forget` or `toCookie`, the action has said itself what comes next.
    else if (!ownCookies.includes(visit.names.cookie) && !isForgotten && !isLeftToMemory)
      link = withParams(link, paramsOn(page, visit));
  }
  return link;
}

/**
 * A loader that tidies `?page=1` away means the default view, and `"redirect-always"` would send the visitor
 * back there. So the address gets the state's marker, which the loader does not know.
 */
function markDefaultViews(visits: Visit[], given: string): string {
  const { args, query } = visits[0]!.incoming;
  const marked = visits.filter(
    (visit) =>
      visit.definition.redirectsAlways &&
      visit.definition.remembered.length &&
      clearsView(visit, given) &&
      // A loader that tidies the marker away too gets its bare address.
      query &&
      hasSharedField(collect(visit.definition, query, true)),
  );
  if (!marked.length || leadsTo(args!, given, pagePath(args!.request)) === "no") return given;
  return withParams(
    given,
    marked.map(({ definition }) => markerOf(definition.name)),
  );
}

/** The state's shared parameters as `page` spells them. */
function paramsOn(page: URL, { definition }: Visit): string[] {
  return page.search
    .slice(1)
    .split("&")
    .filter((pair) => {
      const [param = ""] = new URLSearchParams(pair).keys();
      return definition.fields.some((field) => field.shared && isParamOf(field, param));
    });
}

function withParams(location: string, pairs: string[]): string {
  if (!pairs.length) return location;
  const [path, search, hash] = splitAddress(location);
  return `${path}?${[search.slice(1), ...pairs].filter(Boolean).join("&")}${hash}`;
}
