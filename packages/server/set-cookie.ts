import { findEvictions } from "./budget.js";
import { inboxName, type Memory } from "./memory.js";
import { isDocument, isHttps, isPrefetch } from "./request.js";
import { toStorable, writeLine } from "./stored-form.js";
import type { Visit } from "./visit.js";

function needsRenewal({ model, incoming, jar, cookieName, stale }: Visit): boolean {
  if (stale) return true;
  const { request } = incoming;
  return model.memory.rolling && !!jar[cookieName] && !!request && isDocument(request);
}

/** The JSON that the visit's cookie must be rewritten with, if it must. */
function jsonToWrite(visit: Visit): string | undefined {
  if (visit.change) return visit.change.json;
  if (!needsRenewal(visit)) return undefined;
  return toStorable(visit.model, visit.cookieName, visit.merged.values).json;
}

/** The Set-Cookie lines of one response: each view's cookie and inbox, then the evictions. */
export async function cookieLines(visits: Visit[]): Promise<string[]> {
  const remembering = visits.filter((visit) => visit.remember);
  if (!remembering.length) return [];
  const { request } = visits[0]!.incoming;
  const https = () => !!request && isHttps(request);
  const deletion = (name: string, memory: Memory) =>
    `${name}=${(https() ? memory.overHttps : memory.overHttp).delete}`;

  const lines: string[] = [];
  for (const visit of remembering) {
    const { model, cookieName } = visit;
    const json = jsonToWrite(visit);
    if (json !== undefined) lines.push(await writeLine(model, cookieName, json, https()));
    if (visit.hasInbox) lines.push(deletion(inboxName(cookieName), model.memory));
  }
  for (const [name, memory] of findEvictions(visits, lines)) lines.push(deletion(name, memory));
  return lines.length && request && isPrefetch(request) ? [] : lines;
}
