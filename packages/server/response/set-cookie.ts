import { type Awaitable, after, isHttps, isPrefetch } from "../../cookies/index.js";
import { deletions, toStorable, twinDeletions, writeLine } from "../memory/stored-form.js";
import { isDocument } from "../request/request.js";
import type { Visit } from "../request/visit.js";
import { findEvictions, surelyFits } from "./budget.js";
import { endTries } from "./tries.js";
import { isHeld } from "./unstored.js";

function needsRenewal({ model, incoming: { request }, jar, names, stale }: Visit): boolean {
  return (
    stale || (model.memory.rolling && jar.has(names.cookie) && !!request && isDocument(request))
  );
}

/** The JSON that the visit's cookie must be rewritten with, if it must. */
function jsonToWrite(visit: Visit): string | undefined {
  if (visit.change) return visit.change.json;
  if (!needsRenewal(visit)) return undefined;
  return toStorable(visit.model, visit.names.cookie, visit.merged.values).json;
}

/** As for most requests, there is nothing to store, to delete or to push out. */
function isAtRest(visit: Visit): boolean {
  const { change, inbox, incoming, model } = visit;
  return (
    !change &&
    !inbox &&
    !needsRenewal(visit) &&
    surelyFits(incoming.header, [], model.memory.budget)
  );
}

/** The Set-Cookie lines of one response: each view's cookie and inbox, then the evictions. */
export function cookieLines(visits: Visit[]): Awaitable<string[]> {
  if (!visits.some((visit) => visit.remember)) return [];
  if (visits.every(isAtRest)) return [];
  const { request } = visits[0]!.incoming;
  const https = () => !!request && isHttps(request);

  const own: Awaitable<string>[] = [];
  for (const visit of visits) {
    if (!visit.remember || isHeld(visit)) continue;
    const { memory } = visit.model;
    const json = jsonToWrite(visit);
    const { cookie, inbox } = visit.names;
    if (json !== undefined) {
      if (visit.jar.has(cookie)) own.push(...twinDeletions(memory, cookie, https()));
      own.push(writeLine(memory, cookie, json, https()));
    }
    if (visit.inbox) own.push(...deletions(memory, inbox, https()));
  }
  const written = own.some((line) => line instanceof Promise)
    ? Promise.all(own)
    : (own as string[]);
  return after(written, (lines) => {
    for (const [name, memory] of findEvictions(visits, lines))
      lines.push(...deletions(memory, name, https()));
    return lines.length && request && isPrefetch(request) ? [] : lines;
  });
}

/** The lines of a response that shows these views, and so is the end of a restore. */
export function viewLines(visits: Visit[]): Awaitable<string[]> {
  if (!visits.some((visit) => visit.tries)) return cookieLines(visits);
  return after(cookieLines(visits), (lines) => [...lines, ...visits.flatMap(endTries)]);
}
