import { type Awaitable, isPrefetch, keepMessages } from "../../cookies/index.js";
import type { LinkPart } from "../../query/index.js";
import type { RememberedModel } from "../memory/memory.js";
import { isBare } from "../merge/merge.js";
import type { LoadOptions } from "../options.js";
import { isFromItsPage } from "../request/page.js";
import { isDocument, isGet, searchOf } from "../request/request.js";
import {
  type Incoming,
  isRestoring,
  openVisit,
  type Visit,
  withDefaultView,
} from "../request/visit.js";
import type { Model } from "../schema/model.js";
import { headerRoom } from "./budget.js";
import { toLinkPart } from "./links.js";
import { ownLinks, toLocation } from "./redirect.js";
import { countTries, MAX_TRIES } from "./tries.js";

// `restore: "redirect"`. The link has a shared parameter, so its own request is never redirected.

type WithRequest = Incoming & { request: Request };

/** The loads of one request, so that those which run together make one redirect. */
const loads = new WeakMap<Request, Promise<Visit>[]>();

/** After a form's POST without JavaScript, the loaders get a GET with the form's headers. */
function needsRedirect(visit: Visit, request: Request): boolean {
  return isRestoring(visit) && isGet(request) && !request.headers.has("content-type");
}

/** Whether this address, reached from its own page, means the default view. */
export function clearsView(model: Model, location: string): boolean {
  return model.redirects && isBare(model, new URLSearchParams(searchOf(location)));
}

/** Personal parameters stay in a redirect like foreign ones, since it stores nothing. */
export function sharedPart({ model, merged }: Visit): LinkPart {
  const part = toLinkPart(model, merged.values);
  return { ...part, fields: part.fields.filter((field) => field.shared) };
}

/** The visits that a request's redirect restores, one for each state. */
async function findRestoring(all: Promise<Visit>[]): Promise<Visit[]> {
  const visits = new Map<string, Visit>();
  for (const result of await Promise.allSettled(all)) {
    if (result.status === "fulfilled" && isRestoring(result.value))
      visits.set(result.value.model.name, result.value);
  }
  return [...visits.values()];
}

function toRedirect(link: string, lines: string[]): Response {
  const headers = new Headers({ Location: link, "Cache-Control": "private, no-store" });
  headers.set("Vary", "Cookie, Referer");
  for (const line of lines) headers.append("Set-Cookie", line);
  return new Response(null, { status: 302, headers });
}

/** Opens a visit, or throws a redirect to the view that it would restore. */
export async function openOrRedirect(
  model: RememberedModel,
  incoming: WithRequest,
  options: LoadOptions | undefined,
): Promise<Visit> {
  const { request } = incoming;
  const opening = Promise.resolve(openVisit(model, incoming, options)).then((visit) =>
    visit.tries >= MAX_TRIES && needsRedirect(visit, request) ? withDefaultView(visit) : visit,
  );
  const all = loads.get(request) ?? [];
  loads.set(request, all);
  all.push(opening);

  const visit = await opening;
  if (!needsRedirect(visit, request)) return visit;
  const visits = await findRestoring(all);
  const link = toLocation(ownLinks(incoming, visits.map(sharedPart)).link);
  const counts = visits.flatMap((one) => countTries(one, Math.max(one.tries, 0) + 1));
  const messages = isPrefetch(request) ? [] : keepMessages(request, visit.jar);
  const fits = (lines: string[]): boolean => link.length <= headerRoom(model.memory, lines);
  if (fits([])) throw toRedirect(link, fits(messages) ? [...counts, ...messages] : counts);

  // The page's own code sees a bare address, so the state must not say anything else.
  const fresh = withDefaultView({ ...visit, remember: false });
  fresh.merged.problems.push({
    source: "cookie",
    message: "The remembered view is too long for a redirect, so the default one is shown.",
  });
  return fresh;
}

function warnOfHiddenReferer({ name, memory }: RememberedModel, request: Request): void {
  const { headers } = request;
  const isHidden = !headers.has("referer") && headers.get("sec-fetch-site") === "same-origin";
  if (memory.hasWarned || !isHidden || isDocument(request)) return;
  memory.hasWarned = true;
  console.warn(
    `The filters of "${name}" cannot be cleared under this referrer policy: a request from your own page had no Referer. Send "Referrer-Policy: same-origin", as with helmet({ referrerPolicy: { policy: "same-origin" } }), or call useCookieState() on the page.`,
  );
}

/** Opens a GET's or a `load`'s visit on a server, where the `Referer` tells a cleared view from a visit. */
export function openOnServer(
  model: RememberedModel,
  incoming: WithRequest,
  options: LoadOptions | undefined,
): Awaitable<Visit> {
  if (!model.redirects) return openVisit(model, incoming, options);
  warnOfHiddenReferer(model, incoming.request);
  incoming.isWhole = isFromItsPage(incoming.request);
  return openOrRedirect(model, incoming, options);
}
