import { nameIn } from "../../cookies/index.js";
import { writeJson } from "../../query/index.js";
import type { Visit } from "../open/visit.js";
import { shorten } from "../problem.js";

// The line that the option `debug` logs. A visitor's text is quoted as JSON, so it cannot start another.

/** What `commit` has decided for one view. */
export interface Report {
  visit: Visit;
  /** The view that the memory is to hold. Without it, the memory stays as it is. */
  stored?: Visit;
  /** Why no cookie is written, if none is. It continues a sentence after "because". */
  reason: string;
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
  { visit, stored, reason }: Report,
  link: string | undefined,
  isUnseen: boolean,
): string {
  if (link) {
    const target = visit.definition.cookie.isEncrypted ? "the remembered view" : shorten(link);
    return `Redirected to ${target}, because ${reason}.`;
  }
  if (isUnseen) return "Stored nothing, because the request is a prefetch.";
  if (!stored?.change) return `Stored nothing, because ${reason}.`;
  const why = stored.merged.repaired ? "the cookie needed repair" : "it differs from the cookie";
  const when =
    visit.incoming.entry === "load" || visit.incoming.entry === "parse"
      ? " with the view's response"
      : "";
  return `Stored the ${stored.change.json ? "" : "default "}view${when}, because ${why}.`;
}

export function logVisits(
  reports: Report[],
  link: string | undefined,
  evictions: string[],
  isUnseen: boolean,
): void {
  for (const report of reports) {
    const { definition, scope, problems } = report.visit;
    if (!definition.debug) continue;
    const refused = problems.flatMap(({ field }) => field ?? []);
    const evicted = isUnseen ? [] : [...new Set(evictions.map(nameIn))];
    const sentences = [
      `State "${definition.name}", ${scope == null ? "no scope" : `scope ${JSON.stringify(`${scope}`)}`}: ${describeFields(report.visit)}.`,
      refused.length ? `See view.problems for ${refused.join(", ")}.` : "",
      describeEnd(report, link, isUnseen),
      evicted.length
        ? `Evicted ${JSON.stringify(evicted)}, because the cookies are over their budget.`
        : "",
    ];
    console.log(sentences.filter(Boolean).join(" "));
  }
}
