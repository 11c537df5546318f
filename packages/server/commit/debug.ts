import { nameIn } from "../../cookies/index.js";
import { writeJson, writeLink } from "../../query/index.js";
import { sharedPart } from "../open/links.js";
import type { Visit } from "../open/visit.js";
import { shorten } from "../problem.js";
import type { Decision, Plan } from "./plan.js";

// The line that the option `debug` logs. A visitor's text is quoted as JSON, so it cannot start another.
// It has nothing of an encrypted state but the names, and no parameter that is not the state's own.

/** JSON leaves some characters as they are that break a line, or turn its direction. */
function escapeInvisible(line: string): string {
  const toEscape = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (found) =>
    found.split("").map(toEscape).join(""),
  );
}

function isEncrypted({ definition }: Visit): boolean {
  return definition.cookie.isEncrypted;
}

function describeScope(visit: Visit): string {
  if (visit.scope === undefined) return "an unknown scope";
  if (visit.scope === null) return "no scope";
  return isEncrypted(visit) ? "a scope" : `scope ${JSON.stringify(`${visit.scope}`)}`;
}

function describeFields({ definition, merged }: Visit): string {
  const described = definition.fields.map(({ name, index }) => {
    const source = merged.sources[index];
    const isShown = source !== "default" && !definition.cookie.isEncrypted;
    return `${name}${isShown ? `=${shorten(writeJson(merged.values[index] ?? null))}` : ""} from ${source}`;
  });
  return described.join(", ");
}

function describeEnd(
  { visit, outcome, stored, reason }: Decision,
  { decisions, isUnseen }: Plan,
): string {
  if (outcome.type === "restore") {
    // An encrypted state's scope may stand in the path.
    const target = decisions.some((other) => isEncrypted(other.visit))
      ? "the remembered view"
      : shorten(writeLink(outcome.link.split("?")[0]!, [sharedPart(visit)]));
    return `Redirected to ${target}, because ${reason}.`;
  }
  if (isUnseen) return "Stored nothing, because the request is a prefetch.";
  if (!stored?.change) return `Stored nothing, because ${reason}.`;
  const isRenewal = stored.merged === visit.merged && !visit.change;
  const ofChange = isRenewal ? "the cookie needed renewal" : "it differs from the cookie";
  const why = stored.merged.repaired ? "the cookie needed repair" : ofChange;
  const isStoredLater = !visit.incoming.exchange && visit.incoming.entry !== "loadInBrowser";
  const when = isStoredLater ? " with the view's response" : "";
  return `Stored the ${stored.change.json ? "" : "default "}view${when}, because ${why}.`;
}

/** Logs the line of each state that has the option. */
export function logPlan(planned: Plan): void {
  for (const decision of planned.decisions) {
    const { visit, stored } = decision;
    if (!visit.definition.debug) continue;
    const problems = stored?.merged === visit.merged ? stored.problems : visit.problems;
    const refused = problems.flatMap(({ field }) => field ?? []);
    const evicted = planned.isUnseen ? [] : [...new Set(planned.evictions.map(nameIn))];
    const sentences = [
      `State "${visit.definition.name}", ${describeScope(visit)}: ${describeFields(visit)}.`,
      refused.length ? `See view.problems for ${refused.join(", ")}.` : "",
      describeEnd(decision, planned),
      evicted.length
        ? `Evicted ${JSON.stringify(evicted)}, because the cookies are over their budget.`
        : "",
    ];
    console.log(escapeInvisible(sentences.filter(Boolean).join(" ")));
  }
}
