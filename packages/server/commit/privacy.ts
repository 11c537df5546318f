import type { Privacy } from "../../cookies/index.js";
import type { Visit } from "../open/visit.js";
import { claimsToBeBuilding } from "../request/request.js";
import { fitsInbox, isUnstoredPrefetch } from "./snapshot.js";

/** Whether a bare address has two answers, depending on the page that its request comes from. */
function dependsOnSender({ definition, merged }: Visit): boolean {
  return definition.redirects && merged.bare && definition.remembered.length > 0;
}

/** Whether a click must not reuse a prefetch, because neither its response nor an inbox can store it. */
function mustNotBeReused(visit: Visit): boolean {
  return isUnstoredPrefetch(visit) && !fitsInbox(visit);
}

/** Whether no cache may answer another request with this view, whatever the app has allowed. */
function mustAskAgain(visit: Visit): boolean {
  return (
    dependsOnSender(visit) ||
    visit.isAside ||
    mustNotBeReused(visit) ||
    // Only a request without cookies is taken for a build's.
    (!visit.incoming.header && claimsToBeBuilding(visit.incoming.request))
  );
}

/** What a response with these views asks of caches. States that remember nothing ask nothing. */
export function privacyOf(visits: Visit[]): Privacy | undefined {
  const personal =
    visits.find(({ definition }) => definition.remembered.length) ?? visits.find(mustAskAgain);
  return (
    personal && {
      warnings: personal.definition.warnings,
      dependsOnSender: visits.some(dependsOnSender),
      mustAskAgain: visits.some(mustAskAgain),
    }
  );
}
