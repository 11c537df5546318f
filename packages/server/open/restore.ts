import { INBOX_GUESS } from "../../query/index.js";
import { type Definition, headerRoom } from "../cookie/state-cookie.js";
import { isFromItsPage } from "../request/page.js";
import { type Incoming, isDocument, isGet } from "../request/request.js";
import { isFromShownPage } from "./in-browser.js";
import { ownLinks, sharedPart, toLocation } from "./links.js";
import { isAction, isRestoring, Peers, type Visit, withDefaultView } from "./visit.js";

// The option `restore: "redirect"`. Its link has a shared parameter, and so is never redirected itself.
// But an app may send that link back to the bare address. So each restoring redirect counts itself in a
// short-lived cookie, and an answer that shows a view deletes the count.

/** At this count, a bare address shows the default view. That is the seventh request of a loop. */
const MAX_TRIES = 3;
/** No redirect counts this far. It says that the loader itself has asked for the default view. */
export const CLEARED_BY_LOADER = MAX_TRIES + 1;

/** Whether a bare address means the default view, because the visitor asks for it on the page itself. */
export function isCleared(definition: Definition, incoming: Incoming, inbox = ""): boolean {
  const { entry, request } = incoming;
  // A page that shows a guess has nothing to clear, so its request is a reload.
  if (!request || isAction(incoming) || inbox.includes(INBOX_GUESS)) return false;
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

/**
 * Whether a visit must be redirected. A GET with a Content-Type follows a form's POST without
 * JavaScript, and must not be.
 */
function needsRedirect(visit: Visit, request: Request): boolean {
  return isRestoring(visit) && isGet(request) && !request.headers.has("content-type");
}

function endLoop(visit: Visit, request: Request): Visit {
  if (visit.tries < MAX_TRIES || !needsRedirect(visit, request)) return visit;
  if (visit.tries === CLEARED_BY_LOADER) return withDefaultView(visit);
  return withDefaultView(
    visit,
    "Several redirects to the remembered view did not arrive, so the default one is shown.",
  );
}

/** Gives the visit its `restore` if the visitor is to be redirected to the remembered view. */
export async function decideRestore(
  { name }: Definition,
  incoming: Incoming,
  reading: Promise<Visit>,
): Promise<Visit> {
  const request = incoming.request!;
  const opening = reading.then((visit) => endLoop(visit, request));
  const { restoring } = Peers.of(incoming);
  restoring.set(name, { request, opening });
  const visit = await opening;
  if (!needsRedirect(visit, request)) return visit;

  // A state that has not begun to load yet is restored by a second redirect.
  const together = [...new Map(restoring).set(name, { request, opening }).values()].filter(
    (other) => other.request === request,
  );
  const visits = (await Promise.allSettled(together.map((other) => other.opening)))
    .flatMap((other) => (other.status === "fulfilled" ? [other.value] : []))
    .filter(isRestoring);
  const link = toLocation(ownLinks(visit.incoming, visits.map(sharedPart)).link);
  if (link.length <= headerRoom(visit.definition.cookie))
    return { ...visit, restore: { link, visits } };
  // The page's own code sees a bare address, so the state must not say anything else.
  return withDefaultView(
    visit,
    "The remembered view is too long for a redirect, so the default one is shown.",
  );
}
