import { MAX_LINE } from "../../cookies/index.js";
import { MAX_COOKIES } from "../limits.js";
import { findWriter, isScoped, type Memory } from "../memory/memory.js";
import { deletions } from "../memory/stored-form.js";
import type { Visit } from "../request/visit.js";

/** What a status line and an app's other headers usually take. */
const OTHER_HEADERS = 600;
export const LINE_OVERHEAD = "Set-Cookie: \r\n".length;
const SEPARATOR = "; ".length;

/** The bytes left for headers beside these Set-Cookie lines. nginx allows 4,096 for all. */
export function headerRoom({ budget }: Memory, lines: string[]): number {
  const used = lines.reduce((sum, line) => sum + line.length + LINE_OVERHEAD, 0);
  return Math.max(budget, MAX_LINE) - OTHER_HEADERS - used;
}

/** Spares nearly every request a look at each cookie. */
export function surelyFits(header: string, lines: string[], budget: number): boolean {
  let count = lines.length + 1;
  for (let at = header.indexOf(";"); at >= 0; at = header.indexOf(";", at + 1)) count++;
  const bytes = lines.reduce((sum, line) => sum + line.length, header.length);
  return count <= MAX_COOKIES && bytes <= budget;
}

/** The view cookies that must go, for the rest and these lines to stay within the budget. */
export function findEvictions(visits: Visit[], lines: string[]): [name: string, Memory][] {
  const { jar, incoming, model } = visits[0]!;
  const { budget } = model.memory;
  if (surelyFits(incoming.header, lines, budget)) return [];

  const inUse = new Set(visits.flatMap(({ names }) => [names.cookie, names.inbox]));
  const sizes = new Map<string, number>();
  const others: [string, Memory][] = [];
  // Browsers send the cookies of one path from the oldest to the newest.
  for (const [name, [value = ""]] of jar) {
    const writer = findWriter(name, value, model.memory);
    if (writer) sizes.set(name, name.length + 1 + value.length + SEPARATOR);
    if (writer && !inUse.has(name)) others.push([name, writer]);
  }
  // Scopes can be many, and a state without one, such as the theme, is the same for all of them.
  others.sort(([a], [b]) => Number(isScoped(b)) - Number(isScoped(a)));
  for (const line of lines) {
    const pair = line.slice(0, line.indexOf(";"));
    const name = pair.slice(0, pair.indexOf("="));
    if (pair === `${name}=`) sizes.delete(name);
    else sizes.set(name, pair.length + SEPARATOR);
  }

  let bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  let room = Math.max(headerRoom(model.memory, lines), OTHER_HEADERS);
  const evicted: typeof others = [];
  for (const [name, writer] of others) {
    if (bytes <= budget && sizes.size - evicted.length <= MAX_COOKIES) break;
    // What does not fit in this response goes with the next.
    for (const line of deletions(writer, name, true)) room -= line.length + LINE_OVERHEAD;
    if (room < 0) break;
    bytes -= sizes.get(name)!;
    evicted.push([name, writer]);
  }
  return evicted;
}
