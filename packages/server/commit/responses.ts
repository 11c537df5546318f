import {
  asHeaders,
  copyHeaders,
  copyOf,
  type Ending,
  headersOf,
  initOf,
  isDownload,
  isRedirect,
  JSON_TYPE,
  withMembers,
} from "../../cookies/index.js";
import { checkClash, writeLink } from "../../query/index.js";
import { headerRoom } from "../cookie/state-cookie.js";
import { toLinkPart } from "../merge/layers.js";
import { isForOwnPage, isInAddressBar, shownSearch } from "../open/in-browser.js";
import { onThisOrigin, ownLinks, toLocation } from "../open/links.js";
import { isAction, type Note, type Outcome, report, type Visit, visitsOf } from "../open/visit.js";
import { StateError } from "../problem.js";
import { ownSender } from "../request/page.js";
import { type Incoming, searchOf } from "../request/request.js";
import type { DataResult } from "../types.js";
import { commit, noteView, planAlone } from "./commit.js";
import { logPlan } from "./debug.js";
import type { Line } from "./lines.js";
import { completeLocation } from "./location.js";
import { type EndedNote, plan } from "./plan.js";
import { signViews, toSnapshots, toSnapshotsJson } from "./snapshot.js";

// Every response that the library makes or adds to. Behind a boundary they need no cookie and no cache header.

/** Notes how the handler of these views ends, as far as the response that it asks for tells. */
function endWith(notes: Note[], { status = 200, headers }: ResponseInit = {}): EndedNote[] {
  const ofSuccess = isDownload(headers) ? "download" : "page";
  const type = isRedirect(status) ? "redirect" : status < 300 ? ofSuccess : "failure";
  const outcome: Outcome = { type };
  return notes.map((note) => Object.assign(note, { outcome }));
}

/** Whether a view has been loaded without a boundary, so that its response must store it. */
function lacksBoundary(notes: Note[]): boolean {
  return notes.some(({ visit }) => !visit.incoming.exchange);
}

/** `view.headers`. */
export async function toHeaders(notes: Note[], init?: ResponseInit): Promise<Headers> {
  for (const note of notes) note.isAsked = true;
  const headers = copyHeaders(init?.headers);
  const ended = endWith(notes, init);
  await signViews(visitsOf(notes));
  await commit(planAlone(ended), headers, !!init?.headers);
  return headers;
}

function checkTogether(visits: Visit[]): void {
  const names = visits.map((visit) => visit.definition.name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) {
    throw new StateError(
      `One response has two views of "${twice}". For two lists on a page, define two states with names of their own, and give one a \`prefix\`.`,
    );
  }
  try {
    checkClash(visits.map((visit) => visit.definition));
  } catch (error) {
    throw new StateError((error as Error).message);
  }
}

/** Throws unless the snapshots of these views can be added to this data. */
function checkData(body: unknown, visits: Visit[]): asserts body is object | null | undefined {
  if (body != null && (typeof body !== "object" || Array.isArray(body))) {
    throw new StateError("A view's data must be an object. Wrap it, as in view.json({ items }).");
  }
  if (visits.length > 1) checkTogether(visits);
}

/** `view.data`. */
export async function toData(
  notes: Note[],
  body: unknown,
  init?: ResponseInit,
): Promise<DataResult<object>> {
  const visits = visitsOf(notes);
  checkData(body, visits);
  const headers = copyHeaders(init?.headers);
  const ended = endWith(notes, init);
  await signViews(visits);
  const data = { ...body, ...toSnapshots(visits) };
  if (lacksBoundary(notes)) await commit(planAlone(ended), headers, !!init?.headers);
  return { type: "DataWithResponseInit", data, init: { ...init, headers } };
}

function stringify(data: object, visits: Visit[]): string {
  // What `toJSON` gives need not be an object, and so has no place for more members.
  if ("toJSON" in data) return JSON.stringify({ ...data, ...toSnapshots(visits) });
  const members = JSON.stringify(data).slice(1, -1);
  return `{${members}${members && ","}${toSnapshotsJson(visits)}}`;
}

/** `view.json`. Headers cost least when they are added to the `Response` itself. */
export async function toJson(notes: Note[], body: unknown, init?: ResponseInit): Promise<Response> {
  const visits = visitsOf(notes);
  checkData(body, visits);
  const own = init?.headers && copyHeaders(init.headers);
  await signViews(visits);
  const response = new Response(stringify({ ...body }, visits), init && { ...init, headers: own });
  if (!own?.has("content-type")) response.headers.set("content-type", JSON_TYPE);
  const ended = endWith(notes, init);
  if (lacksBoundary(notes)) await commit(planAlone(ended), response.headers, !!own);
  else visits[0]!.incoming.exchange!.made = response;
  return response;
}

/** `view.redirect`. Without `to` it leads to the views' own link, unless a proxy would refuse one that long. */
export async function toRedirect(
  notes: Note[],
  to?: string | URL,
  init?: ResponseInit,
): Promise<Response> {
  for (const note of notes) note.isAsked = true;
  const planned = planAlone(endWith(notes, { status: 302 }));
  const headers = copyHeaders(init?.headers);
  if (lacksBoundary(notes)) await commit(planned, headers, !!init?.headers);
  const visits = visitsOf(notes);
  if (to == null) headers.set("Location", toLocation(fittingLink(visits, planned.lines)));
  else headers.set("Location", to instanceof URL ? to.href : onThisOrigin(visits[0]!, `${to}`));
  return new Response(null, { status: 302, ...init, headers });
}

function fittingLink(visits: Visit[], lines: Line[]): string {
  const first = visits[0]!;
  const { bare, link } = ownLinks(first.incoming, visits.map(toLinkPart));
  // Where a state restores by a redirect, a bare address from its own page would clear it.
  const mustStay = visits.some((visit) => visit.definition.redirects);
  if (mustStay || link.length <= headerRoom(first.definition.cookie, lines)) return link;
  const message = "The link is too long for a redirect, which shows what is remembered instead.";
  report(first, [{ source: "url", message }]);
  return bare;
}

/** The redirect from a bare address to the remembered views, which `open` has decided on. */
export async function toRestoringRedirect({ restore, incoming }: Visit): Promise<Response> {
  const { link, visits } = restore!;
  const notes = visits.map((visit): EndedNote => ({ visit, outcome: { type: "restore", link } }));
  const headers = new Headers({
    Location: link,
    "Cache-Control": "private, no-store",
    Vary: "Cookie, Referer",
  });
  if (incoming.exchange) {
    for (const note of notes) noteView(note);
  } else {
    const planned = plan(notes);
    logPlan(planned);
    await commit(planned, headers, true);
  }
  if (hasHistoryEntry(incoming, link)) headers.set("X-Remix-Replace", "true");
  return new Response(null, { status: 302, headers });
}

/**
 * Whether a restoring redirect must take the place of the current history entry. That entry has the bare
 * address, from which Back would only be redirected again, or it has the very view that the redirect leads to.
 */
function hasHistoryEntry(incoming: Incoming, link: string): boolean {
  const request = incoming.request!;
  const isInBrowser = incoming.entry === "loadInBrowser";
  if (isInBrowser && isInAddressBar(request)) return true;
  if (!isForOwnPage(incoming)) return false;
  const shown = isInBrowser ? shownSearch() : ownSender(request, "referer")!.search;
  return writeLink(shown, []) === writeLink(searchOf(link), []);
}

/** A wrapped handler's result, with the hook's data if it is rendered. `outcome` is that of this result. */
export async function toWrapped(
  notes: EndedNote[],
  outcome: Outcome,
  { result, isThrown }: Ending,
): Promise<unknown> {
  const visits = visitsOf(notes);
  await signViews(visits);
  if (outcome.type === "redirect") {
    const location = completeLocation(
      visits,
      asHeaders(initOf(result)!.headers),
      plan(notes).lines,
    );
    const copy = location && copyOf(result);
    if (copy) headersOf(copy).set("Location", location);
    return copy || result;
  }
  // The route's component renders with whatever a loader returns, under any status.
  const isRendered = !isThrown && !isAction(visits[0]!.incoming);
  return isRendered ? withMembers(result, toSnapshots(visits)) : result;
}
