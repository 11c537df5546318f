import { claimRoom, noteView, planAlone } from "../commit/commit.js";
import { logPlan } from "../commit/debug.js";
import type { Plan } from "../commit/plan.js";
import { toRestoringRedirect } from "../commit/responses.js";
import { signViews } from "../commit/snapshot.js";
import type { Definition } from "../cookie/state-cookie.js";
import { open } from "../open/open.js";
import { type Note, storableOf, type Visit, withParents } from "../open/visit.js";
import type { Incoming } from "../request/request.js";
import type { View } from "../types.js";
import { VisitView } from "./view.js";

/** `load`, `parse` and `loadInBrowser`. Without a boundary, the app stores the view by asking it for a response. */
export async function load(
  definition: Definition,
  read: () => Incoming,
  options: unknown,
): Promise<View> {
  const incoming = read();
  const visit = await open(definition, incoming, options);
  if (visit.restore) throw await toRestoringRedirect(visit);
  if (incoming.entry === "loadInBrowser") return storeInBrowser(visit);
  await signViews(withParents([visit]));
  const note: Note = { visit };
  if (incoming.exchange) noteView(note);
  // The app may never ask for a response, so the line says now what one would store.
  else if (definition.debug || definition.parent?.debug) logPlan(planPage([visit]));
  return new VisitView(note);
}

function planPage(visits: Visit[]): Plan {
  return planAlone(visits.map((visit) => ({ visit, outcome: { type: "page" } })));
}

/** A browser has no response for the lines, so they are written at once, and again after each `update`. */
function storeInBrowser(visit: Visit): View {
  function store(visits: Visit[], isLogged?: boolean): void {
    // An answer that will not be shown is not remembered. The hook sees to a prerendered one.
    if (
      visit.incoming.request!.signal?.aborted ||
      (document as { prerendering?: boolean }).prerendering
    )
      return;
    const planned = planPage(visits);
    if (isLogged) logPlan(planned);
    claimRoom(planned);
    for (const line of planned.lines) {
      try {
        // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous and https-only
        document.cookie = `${line}`.replace("; HttpOnly", "");
      } catch {
        // A sandboxed frame has no cookies, so nothing is remembered there.
      }
    }
  }

  store([visit], true);
  // An update back to what the cookie held at first is a change too, since it undoes the earlier write.
  const asChanged = (own: Visit): Visit => ({
    ...own,
    parent: own.parent && asChanged(own.parent),
    change: storableOf(own, own.merged),
  });
  return new VisitView({ visit }, (next) => store([asChanged(next)]));
}
