import { type Awaitable, after, isHttps } from "../../cookies/index.js";
import { deletion, toStorable, writeLine } from "../memory/stored-form.js";
import { isDocument, isPrefetch } from "../request/request.js";
import type { Visit } from "../request/visit.js";
import { findEvictions, surelyFits } from "./budget.js";
import { isHeld } from "./unstored.js";

function needsRenewal({ model, incoming: { request }, jar, names, stale }: Visit): boolean {
  return stale || (model.memory.rolling && !!jar[names.cookie] && !!request && isDocument(request));
}

/** The JSON that the visit's cookie must be rewritten with, if it must. */
function jsonToWrite(visit: Visit): string | undefined {
  if (visit.change) return visit.change.json;
  if (!needsRenewal(visit)) return undefined;
  return toStorable(visit.model, visit.names.cookie, visit.merged.values).json;
}

/** As for most requests, there is nothing to store, to delete or to push out. */
function isAtRest(visit: Visit): boolean {
  const { change, hasInbox, incoming, model } = visit;
  return (
    !change &&
    !hasInbox &&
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
    if (json !== undefined) own.push(writeLine(memory, visit.names.cookie, json, https()));
    if (visit.hasInbox) own.push(deletion(memory, visit.names.inbox, https()));
  }
  const written = own.some((line) => line instanceof Promise)
    ? Promise.all(own)
    : (own as string[]);
  return after(written, (lines) => {
    for (const [name, memory] of findEvictions(visits, lines))
      lines.push(deletion(memory, name, https()));
    return lines.length && request && isPrefetch(request) ? [] : lines;
  });
}
