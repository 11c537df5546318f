import { isPrefetch, keepMessages, linesOf, nameIn } from "../../cookies/index.js";
import { deletions, headerRoom } from "../cookie/state-cookie.js";
import { toStorable } from "../cookie/stored-form.js";
import { isBare } from "../merge/merge.js";
import { CLEARED_BY_LOADER } from "../open/restore.js";
import { isAction, mayWrite, type Visit, withDefaultView } from "../open/visit.js";
import { pagePath } from "../request/page.js";
import { isDocument, searchOf } from "../request/request.js";
import { leadsTo } from "../request/target.js";
import { evict, shareRoom } from "./budget.js";
import { correctCacheHeaders, setCacheHeaders } from "./cache-headers.js";
import { logVisits, type Report } from "./debug.js";
import { attributesFor, type Line, sealLines, toLine } from "./lines.js";
import { isHeld } from "./snapshot.js";

/** How a request ends, as far as the memory is concerned. */
export type Outcome =
  /** The response shows the views. */
  | { type: "page" }
  /** The response is an error, or has a status from 300 on that is no redirect. */
  | { type: "failure" }
  /** The handler redirects. `location` is absent for `view.redirect`, which asks for the view to be stored. */
  | { type: "redirect"; location?: string }
  /** The library redirects a bare address to the remembered views. */
  | { type: "restore"; link: string };

/** What a response gains for its views. */
export interface Commit {
  lines: string[];
  /**
   * Adds the cache headers, and the lines of the cookies that the handler has not set itself. `hasOwn`
   * says whether the app has given any headers. Reading headers is slow, and otherwise none is read.
   */
  addTo(headers: Headers, hasOwn: boolean): void;
}

/** What becomes of one state's memory. */
interface Decision extends Report {
  /** The new count of restoring redirects. 0 deletes the count. */
  tries?: number;
}

/**
 * The last step of every request, and the only one that decides what is stored, what is evicted and
 * which headers the response gets. It sees all views of the response at once. `isLogged` marks the one
 * call for each visit that the option `debug` reports.
 */
export async function commit(visits: Visit[], outcome: Outcome, isLogged = false): Promise<Commit> {
  const planned = plan(visits, outcome, isLogged);
  const lines = planned.length ? await sealLines(planned) : [];
  return {
    lines,
    addTo(headers, hasOwn) {
      const own = hasOwn ? linesOf(headers).map(nameIn) : [];
      if (hasOwn) correctCacheHeaders(headers, visits, lines.length > 0);
      else setCacheHeaders(headers, visits);
      for (const line of lines) if (!own.includes(nameIn(line))) headers.append("set-cookie", line);
    },
  };
}

/** The Set-Cookie lines of a response: each view's own, then the evictions, then the counts. */
export function plan(visits: Visit[], outcome: Outcome, isLogged = false): Line[] {
  const decisions = visits.map((visit) => decide(visit, outcome));
  const stored = decisions.map((decision) => decision.stored).filter((visit) => !!visit);
  const lines: Line[] = [];
  for (const visit of stored) {
    shareRoom(visit, visits[0]!.exchange);
    lines.push(...storingLines(visit));
  }
  const evictions = stored.length ? evict(stored, lines) : [];
  lines.push(...evictions);
  for (const decision of decisions) lines.push(...countingLines(decision));
  if (outcome.type === "restore") lines.push(...movedMessages(visits[0]!, outcome.link));
  const { request } = visits[0]!.incoming;
  // The visitor may never see the answer to a prefetch, nor follow its redirect.
  const isUnseen = lines.length > 0 && !!request && isPrefetch(request);
  const link = outcome.type === "restore" ? outcome.link : undefined;
  if (isLogged) logVisits(decisions, link, evictions, isUnseen);
  return isUnseen ? [] : lines;
}

function decide(visit: Visit, outcome: Outcome): Decision {
  const { definition, incoming, remember, guess } = visit;
  if (!definition.remembered.length) return { visit, reason: "every field has `key: false`" };
  if (!remember) return { visit, reason: "`remember` is false" };
  if (!mayWrite(visit)) return { visit, reason: "the action did not call `update`" };
  if (outcome.type === "restore")
    return { visit, tries: Math.max(visit.tries, 0) + 1, reason: "the address is bare" };
  const tries = outcome.type !== "redirect" && visit.tries ? 0 : undefined;
  if (guess) return { visit, tries, reason: `the view is a guess. ${guess.slice(0, -1)}` };
  if (outcome.type === "failure") return { visit, tries, reason: "the handler failed" };
  if (isHeld(visit)) return { visit, tries, reason: "the request may be a fetcher's" };
  if (outcome.type === "redirect" && outcome.location !== undefined && !isAction(incoming))
    return decideAfterRedirect(visit, outcome.location);
  return { visit, stored: visit, tries, reason: "the cookie has this view already" };
}

/** Whether this address, reached from the state's own page, means the default view. */
export function clearsView({ definition }: Visit, location: string): boolean {
  return definition.redirects && isBare(definition, new URLSearchParams(searchOf(location)));
}

/** A loader that redirects to its own page tidies the address. One that redirects elsewhere shows no view. */
function decideAfterRedirect(visit: Visit, location: string): Decision {
  const args = visit.incoming.args!;
  const isOwnPage = leadsTo(args, location, pagePath(args.request));
  const reason = "the loader redirected";
  if (isOwnPage === "no") return { visit, reason };
  if (!clearsView(visit, location)) return { visit, stored: visit, reason };
  if (isOwnPage === "yes") return { visit, stored: withDefaultView(visit), reason };
  // The memory stays for now. If the bare address is what comes next, it is then the default view.
  return { visit, tries: CLEARED_BY_LOADER, reason };
}

function needsRenewal({ definition, incoming: { request }, jar, names, stale }: Visit): boolean {
  return (
    stale ||
    (definition.cookie.rolling && jar.has(names.cookie) && !!request && isDocument(request))
  );
}

/** The lines that make the cookie hold a view, and delete the inbox that has been merged into it. */
function storingLines(visit: Visit): Line[] {
  const { definition, names, merged, jar, inbox, change } = visit;
  const storable = change ?? (needsRenewal(visit) && toStorable(definition, names.cookie, merged));
  if (!storable && !inbox) return [];
  const attributes = attributesFor(visit);
  const lines: Line[] = [];
  if (storable && attributes.options.domain && jar.has(names.cookie))
    lines.push(...deletions(names.cookie, attributes.options).slice(1));
  if (storable) lines.push(toLine(definition.cookie, names.cookie, storable.json, attributes));
  if (inbox) lines.push(...deletions(names.inbox, attributes.options));
  return lines;
}

function countingLines({ visit, tries }: Decision): string[] {
  if (tries === undefined || !visit.incoming.request) return [];
  const attributes = attributesFor(visit);
  if (tries) return [`${visit.names.tries}=${tries}${attributes.tries}`];
  return deletions(visit.names.tries, attributes.options).slice(0, 1);
}

/** A layout may take a flash message in a request that is only redirected. These lines keep it. */
function movedMessages({ definition, incoming, jar }: Visit, link: string): string[] {
  const lines = keepMessages(incoming.request!, jar);
  return link.length <= headerRoom(definition.cookie, lines) ? lines : [];
}
