import { isPrefetch, type Privacy } from "../../cookies/index.js";
import { toInboxView, writeInbox } from "../../query/index.js";
import { withParents } from "../open/parent.js";
import { mayWrite, type Visit } from "../open/visit.js";
import { claimsToBeBuilding } from "../request/request.js";
import { isSame } from "../schema/value.js";
import { unpackView } from "./snapshot.js";

/** Whether a bare address has two answers, depending on the page that its request comes from. */
function dependsOnSender({ definition, merged }: Visit): boolean {
  return definition.redirects && merged.bare && definition.remembered.length > 0;
}

/** Whether a click must not reuse a prefetch, because neither its response nor an inbox can store it. */
function mustNotBeReused(visit: Visit): boolean {
  const { request } = visit.incoming;
  if (!visit.change || !mayWrite(visit) || !request || !isPrefetch(request)) return false;
  const { states, view } = unpackView(withParents([visit]));
  return writeInbox(states[0]!, toInboxView(states[0]!, view), view) === undefined;
}

/** Whether the address changes a personal field. A cache would replay the answer without its cookie. */
function changesSetting({ definition, merged: { sources, values, held } }: Visit): boolean {
  return definition.remembered.some(
    (field) =>
      !field.shared &&
      sources[field.index] === "url" &&
      !isSame(field, values[field.index], held.values[field.index]),
  );
}

/** Whether no cache may answer another request with this view, whatever the app has allowed. */
function mustAskAgain(visit: Visit): boolean {
  return (
    dependsOnSender(visit) ||
    visit.isReload ||
    changesSetting(visit) ||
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
