import {
  type Awaitable,
  after,
  copyHeaders,
  initOf,
  toReply,
  toReplyWith,
} from "../../cookies/index.js";
import { pagePath } from "../request/page.js";
import { leadsTo, type RouteArgs } from "../request/target.js";
import { isRestoring, type Visit, withDefaultView } from "../request/visit.js";
import { addCacheHeaders, addMissingLines } from "../response/headers.js";
import { toLoaderData } from "../response/loader-data.js";
import { clearsView } from "../response/restore.js";
import { cookieLines, viewLines } from "../response/set-cookie.js";
import { shareRoom } from "../response/share-room.js";
import { countTries, endTries, MAX_TRIES } from "../response/tries.js";
import { MergedView } from "../response/view.js";
import type { View } from "../response/view-types.js";
import { isSuccess, type Outcome, outcomeOf, passOn } from "./outcome.js";

type Loader = (view: View) => unknown;

/** The remembered view may be what made the loader throw, and the visitor could not leave it. */
async function retryWithDefaultView(
  visit: Visit,
  loader: Loader,
  error: unknown,
): Promise<Outcome> {
  const outcome = await outcomeOf(() => loader(new MergedView(visit))).catch(() => undefined);
  if (!outcome || !isSuccess(outcome)) throw error;
  console.error(
    `The loader of "${visit.model.name}" threw on the remembered view, so the default one is shown.`,
    error,
  );
  return outcome;
}

function redirectLines(visit: Visit, args: RouteArgs, location: string): Awaitable<string[]> {
  const isOwnPage = leadsTo(args, location, pagePath(args.request));
  if (isOwnPage === "no") return [];
  const clears = clearsView(visit.model, location);
  if (isOwnPage === "yes") return cookieLines([clears ? withDefaultView(visit) : visit]);
  // The memory stays. If the bare address is what comes next, it is then the default view.
  return clears ? countTries(visit, MAX_TRIES) : cookieLines([visit]);
}

function linesFor(visit: Visit, args: RouteArgs, outcome: Outcome): Awaitable<string[]> {
  shareRoom([visit]);
  if (outcome.location !== undefined) return redirectLines(visit, args, outcome.location);
  return isSuccess(outcome) ? viewLines([visit]) : endTries(visit);
}

function answer(visit: Visit, args: RouteArgs, outcome: Outcome, lines: string[]): unknown {
  const { result, isThrown, location } = outcome;
  // The route's component renders with whatever is returned, under any status.
  const isRendered = !isThrown && location === undefined;
  if (!isRendered && !lines.length) return passOn(outcome, result);

  const own = initOf(result)?.headers;
  const snapshot = isRendered && toLoaderData({}, [visit], own && copyHeaders(own));
  return after(snapshot ? toReplyWith(snapshot, result, args) : toReply(result, args), (reply) => {
    addCacheHeaders(reply.headers, [visit]);
    addMissingLines(reply.headers, lines);
    return passOn(outcome, reply.result);
  });
}

/** Runs a loader, and adds to its result what that calls for. */
export async function runLoader(opened: Visit, args: RouteArgs, loader: Loader): Promise<unknown> {
  let visit = opened;
  // As it was before any `view.update`.
  const { merged } = opened;
  let outcome: Outcome;
  try {
    outcome = await outcomeOf(() => loader(new MergedView(visit)));
  } catch (error) {
    const before = { ...opened, merged };
    if (!isRestoring(before) || args.request.signal?.aborted) throw error;
    visit = withDefaultView(before);
    outcome = await retryWithDefaultView(visit, loader, error);
  }

  return after(linesFor(visit, args, outcome), (lines) => answer(visit, args, outcome, lines));
}
