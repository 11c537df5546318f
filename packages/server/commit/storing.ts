import { findChecksum, labelOf } from "../cookie/slots.js";
import { deletions } from "../cookie/state-cookie.js";
import { isChosen } from "../merge/layers.js";
import { storableOf, type Visit } from "../open/visit.js";
import { isArrival } from "../request/page.js";
import { keepsChecksum } from "./checksum.js";
import { attributesFor, type Line, toLine, ViewLine } from "./lines.js";

// Once it is decided that a view is stored: whether its cookie has to be written, and the lines that do so.

/** Whether the request has brought another checksum than this one, or one too many. */
function hasOtherChecksum({ incoming, jar, names }: Visit, checksum: string | undefined): boolean {
  return keepsChecksum(incoming) && jar.get(names.checksum)?.at(-1) !== checksum;
}

/** Whether this request gives the memory a new lifetime. A setting must not expire while it is in use. */
function isRolling({ definition, incoming: { request }, replaced, merged }: Visit): boolean {
  if (!request || !replaced.length) return false;
  const rolls =
    definition.cookie.rolling ||
    definition.personal.some((field) => isChosen(definition, merged, field));
  return rolls && isArrival(request);
}

/**
 * The visit with a change, if its cookie has to be written although it holds the view. A checksum is written
 * only together with its view, so that the two agree however responses overtake each other.
 */
export function withRenewal(visit: Visit, checksum: string | undefined): Visit {
  const { stale, change, merged } = visit;
  if (change || !(stale || isRolling(visit) || hasOtherChecksum(visit, checksum))) return visit;
  return { ...visit, change: storableOf(visit, merged) };
}

/** The lines that make the memory hold a view, under its own name or in a slot, and delete what it replaces. */
export function storingLines(visit: Visit, checksum?: string, slot?: string): Line[] {
  const { definition, names, jar, inbox, change, replaced } = visit;
  if (!change && !inbox) return [];
  const { cookie } = definition;
  const attributes = attributesFor(visit);
  const toDeletions = (name: string): string[] => deletions(name, attributes.options);
  const lines: Line[] = [];
  if (change) {
    const name = slot ?? names.cookie;
    if (attributes.options.domain && jar.has(name)) lines.push(...toDeletions(name).slice(1));
    lines.push(
      slot
        ? new ViewLine(cookie, names.cookie, change.json, attributes, {
            name,
            label: labelOf(cookie, names),
          })
        : toLine(cookie, name, change.json, attributes),
    );
    if (checksum) lines.push(`${names.checksum}=${checksum}${attributes.readable}`);
    else if (hasOtherChecksum(visit, checksum)) lines.push(...toDeletions(names.checksum));
    for (const other of replaced) if (other !== name) lines.push(...toDeletions(other));
    // Another scope's view has had the slot, and its checksum goes with it.
    const displaced = slot && !replaced.includes(slot) && findChecksum(jar, slot);
    if (displaced) lines.push(...toDeletions(displaced));
  }
  if (inbox && jar.has(names.inbox)) lines.push(...toDeletions(names.inbox));
  return lines;
}
