import { isGet } from "../../cookies/index.js";
import { type Definition, headerRoom } from "../cookie/state-cookie.js";
import { isFromItsPage } from "../request/page.js";
import { type Incoming, isBuilding, isDocument } from "../request/request.js";
import { isFromShownPage } from "./in-browser.js";
import { ownLinks, sharedPart, toLocation } from "./links.js";
import {
  isAction,
  isRestoring,
  Peers,
  replaceViews,
  type Visit,
  withDefaultView,
  withParents,
} from "./visit.js";

// The options `restore: "redirect"` and `"redirect-always"`. Their link has a shared parameter, and so is never redirected itself.
// But an app may send that link back to the bare address. So each restoring redirect counts itself in a
// short-lived cookie, and an answer that shows a view deletes the count.

/** At this count, a bare address shows the default view. That is the seventh request of a loop. */
const MAX_TRIES = 3;
/** No redirect counts this far. It says that the loader itself has asked for the default view. */
export const CLEARED_BY_LOADER = MAX_TRIES + 1;

/** Whether a bare address means the default view, because the visitor asks for it on the page itself. */
export function isCleared(definition: Definition, incoming: Incoming): boolean {
  const { entry, request } = incoming;
  if (definition.redirectsAlways) return false;
  if (!request || isAction(incoming)) return false;
  if (entry === "loadInBrowser") return isFromShownPage(definition, request);
  const { headers } = request;
  if (
    !headers.has("referer") &&
    headers.get("sec-fetch-site") === "same-origin" &&
    !isDocument(request)
  ) {
    definition.warnings.once(
      'has filters that cannot be cleared under this referrer policy: a request from your own page had no Referer. Send "Referrer-Policy: same-origin", as with helmet({ referrerPolicy: { policy: "same-origin" } }), or call useCookieState() on the page.',
    );
  }
  return isFromItsPage(request);
}

/** Whether a bare address leads to the default view's link, where nothing is remembered. */
function leavesBareAddress({ definition, opened, incoming }: Visit): boolean {
  if (!definition.redirectsAlways || !opened.bare) return false;
  // Without these, that link is bare itself. A static host would give a built redirect for the link too.
  const hasAnchor = definition.remembered.length && definition.fields.some((own) => own.shared);
  return !!hasAnchor && !isBuilding(incoming.request);
}

/**
 * Word and Excel follow a link themselves, without the visitor's cookies, and then give the browser the
 * address at which they have arrived.
 */
function isFromOffice({ headers }: Request): boolean {
  return /ms-office|microsoft office/i.test(headers.get("user-agent") ?? "");
}

/**
 * Whether a visit asks for a redirect. A GET with a Content-Type follows a form's POST without
 * JavaScript, and must not get one.
 */
function wantsRedirect(visit: Visit): boolean {
  const request = visit.incoming.request!;
  if (!visit.definition.redirects || !(isRestoring(visit) || leavesBareAddress(visit)))
    return false;
  return isGet(request) && !request.headers.has("content-type") && !isFromOffice(request);
}

function endLoop(visit: Visit): Visit {
  if (visit.tries < MAX_TRIES || !isRestoring(visit) || !wantsRedirect(visit)) return visit;
  if (visit.tries === CLEARED_BY_LOADER) return withDefaultView(visit);
  return withDefaultView(
    visit,
    "Several redirects to the remembered view did not arrive, so the default one is shown.",
  );
}

/** Whether a visit or its parent must be redirected. */
function needsRedirect(visit: Visit): boolean {
  return withParents([visit]).some((own) => own.tries < MAX_TRIES && wantsRedirect(own));
}

/** Gives the visit its `restore` if the visitor is to be redirected to the remembered view. */
export async function decideRestore(
  definition: Definition,
  incoming: Incoming,
  reading: Promise<Visit>,
): Promise<Visit> {
  const opening = reading.then((visit) => replaceViews(visit, endLoop));
  const own = { url: incoming.url, opening };
  const { restoring } = Peers.of(incoming);
  restoring.set(definition.name, own);
  const visit = await opening;
  if (!needsRedirect(visit)) return visit;

  // A state that has not begun to load yet is restored by a second redirect.
  const together = [...new Map(restoring).set(definition.name, own).values()].filter(
    ({ url }) => url === own.url,
  );
  const redirected = (await Promise.allSettled(together.map((other) => other.opening)))
    .flatMap((other) => (other.status === "fulfilled" ? [other.value] : []))
    .filter(needsRedirect);
  const visits = withParents(redirected).filter(
    ({ opened, tries }) => opened.bare && tries < MAX_TRIES,
  );
  const link = toLocation(ownLinks(visit.incoming, visits.map(sharedPart)).link);
  if (link.length <= headerRoom(visit.definition.cookie))
    return { ...visit, restore: { link, visits } };
  // The page's own code sees a bare address, so the state must not say anything else.
  const reason = "The remembered view is too long for a redirect, so the default one is shown.";
  return replaceViews(visit, (one) =>
    isRestoring(one) && wantsRedirect(one) ? withDefaultView(one, reason) : one,
  );
}
