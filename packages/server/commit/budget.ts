import { MAX_LINE, nameIn, readJar } from "../../cookies/index.js";
import { findChecksum, slotsFor } from "../cookie/slots.js";
import {
  deletions,
  findWriter,
  headerRoom,
  isScoped,
  type StateCookie,
  sizeOf,
} from "../cookie/state-cookie.js";
import { MAX_COOKIES, PARALLEL_REQUESTS } from "../limits.js";
import { attributesFor, toVisit, type Visit } from "../open/visit.js";
import { type Line, ViewLine } from "./lines.js";
import { CHECKSUM_LENGTH, keepsChecksum } from "./snapshot.js";

// Keeps the headers of a response within a proxy's buffer, and those of later requests within a server's.

const SEPARATOR = "; ".length;
/** JSON of this length or less is left to the margin that `headerRoom` keeps. */
const SMALL = 160;

/** The bytes that a view's other lines take at most: its checksum, and the deletions when it changes its name. */
function roomForOtherLines({ incoming, definition, scope, names, replaced }: Visit): number {
  const { readable, options } = definition.cookie.overHttps;
  // A view that takes a slot may leave its own name, and displace a checksum that is as long as its own.
  const others = scope === null ? [] : [...replaced, names.checksum];
  const bytes = sizeOf(others.flatMap((name) => deletions(name, options)));
  if (!keepsChecksum(incoming)) return bytes;
  return bytes + sizeOf([`${names.checksum}=${readable}`]) + CHECKSUM_LENGTH;
}

/** The bytes that a view's lines take of the room that the request's large lines share. */
export function roomTakenBy(visit: Visit): number {
  const { change, names } = visit;
  const { cookie } = visit.definition;
  if (!change) return 0;
  const isLarge = change.json.length > SMALL;
  const lines = isLarge ? [new ViewLine(cookie, names.cookie, change.json, cookie.overHttps)] : [];
  return sizeOf(lines) + roomForOtherLines(visit);
}

/**
 * The visit with a line that fits beside the bytes that other headers have `taken`. Two large lines do not fit.
 * The later view then gives way, and is stored whole by the next request, in which the first stays the same.
 */
export function fitBeside(visit: Visit, taken: number): Visit {
  const { cookie } = visit.definition;
  if (!visit.change || visit.change.json.length <= SMALL) return visit;
  const room = headerRoom(cookie, [""]) - taken - roomForOtherLines(visit);
  return room < cookie.maxLine ? toVisit(visit, visit.merged, room) : visit;
}

/** The bytes by which a cookie of this length, under its scope's own name, makes the Cookie header longer. */
function growthOf({ incoming, jar, names }: Visit, pairLength: number): number {
  const [text] = jar.get(names.cookie) ?? [];
  if (text !== undefined) return pairLength - `${names.cookie}=${text}`.length;
  const checksum = keepsChecksum(incoming) ? `${names.checksum}=; `.length + CHECKSUM_LENGTH : 0;
  return pairLength + SEPARATOR + checksum;
}

function isScopedWrite({ scope, change }: Visit): boolean {
  return scope !== null && !!change?.json;
}

/**
 * The slot for one of the views that a response stores, if it needs one. A view keeps its scope's own name if
 * the Cookie header stays within the budget even when many such responses arrive at once.
 */
export function chooseSlot(visit: Visit, stored: Visit[], lines: Line[]): string | undefined {
  if (!isScopedWrite(visit)) return undefined;
  const { definition, incoming, jar, names, change, replaced } = visit;
  const { cookie } = definition;
  const { pairLength } = new ViewLine(cookie, names.cookie, change!.json, cookie.overHttps);
  const room = Math.max(Math.max(cookie.budget, MAX_LINE) - incoming.header.length, 0);
  const share = room / PARALLEL_REQUESTS / stored.filter(isScopedWrite).length;
  if (growthOf(visit, pairLength) <= share) return undefined;
  const written = lines.map((line) => (line instanceof ViewLine ? line.name : nameIn(line)));
  return slotsFor(jar, cookie, pairLength, replaced).find((slot) => !written.includes(slot));
}

/**
 * Whether the cookies are within the budget by a quick count, which spares nearly every request a
 * look at each.
 */
function surelyFits(header: string, lines: Line[], budget: number): boolean {
  let count = lines.length + 1;
  for (let at = header.indexOf(";"); at >= 0; at = header.indexOf(";", at + 1)) count++;
  const bytes = lines.reduce((sum, line) => sum + line.length, header.length);
  return count <= MAX_COOKIES && bytes <= budget;
}

/** The lines that delete the oldest view cookies, so that the rest and `lines` stay within the budget. */
export function evict(visits: Visit[], lines: Line[]): string[] {
  const { incoming, definition } = visits[0]!;
  const { budget } = definition.cookie;
  if (surelyFits(incoming.header, lines, budget)) return [];

  const jar = readJar(incoming.header);
  const opened = visits.flatMap(({ peers }) => peers.opened);
  const inUse = new Set(
    opened.flatMap(({ names, replaced }) => [names.inbox, names.checksum, ...replaced]),
  );
  for (const line of lines) if (line instanceof ViewLine) inUse.add(line.name);
  const sizes = new Map<string, number>();
  const others: { name: string; writer: StateCookie }[] = [];
  // Browsers send the cookies of one path from the oldest to the newest.
  for (const [name, [value = ""]] of jar) {
    const writer = findWriter(name, value, definition.cookie);
    if (writer) sizes.set(name, name.length + 1 + value.length + SEPARATOR);
    if (writer && !inUse.has(name)) others.push({ name, writer });
  }
  // Scopes can be many, and a state without one, such as the theme, is the same for all of them.
  others.sort((a, b) => Number(isScoped(b.name)) - Number(isScoped(a.name)));
  for (const line of lines) {
    if (line instanceof ViewLine) sizes.set(line.name, line.pairLength + SEPARATOR);
    else if (line.includes("=;")) sizes.delete(nameIn(line));
    else sizes.set(nameIn(line), line.indexOf(";") + SEPARATOR);
  }

  let bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  let room = headerRoom(definition.cookie, lines);
  const evictions: string[] = [];
  for (const { name, writer } of others) {
    if (bytes <= budget && sizes.size <= MAX_COOKIES) break;
    // A checksum goes when its memory goes.
    const names = [name, findChecksum(jar, name) ?? ""].filter((one) => sizes.has(one));
    const { options } = attributesFor(visits[0]!, writer);
    const own = names.flatMap((one) => deletions(one, options));
    room -= sizeOf(own);
    // What does not fit in this response goes with the next. One cookie goes in any case, so that none pile up.
    if (room < 0 && evictions.length) break;
    for (const one of names) {
      bytes -= sizes.get(one)!;
      sizes.delete(one);
    }
    evictions.push(...own);
  }
  return evictions;
}
