import { lineLength } from "../memory/stored-form.js";
import { adopt, type Visit } from "../request/visit.js";
import { headerRoom, LINE_OVERHEAD } from "./budget.js";

// One view's line fits a proxy's buffer, and two large ones do not. The later view gives way, and is
// stored whole by the next request, in which the first no longer changes.

/** The bytes that the views of one HTTP request have taken, by cookie name. */
interface Ledger {
  /** Tells requests apart, where a server passes one object to all. */
  request: string;
  taken: Map<string, number>;
}

/** By what the loaders of one request have in common. */
const ledgers = new WeakMap<object, Ledger>();

function takenBeside({ incoming: { exchange, request, header } }: Visit): Map<string, number> {
  if (!exchange) return new Map();
  const id = `${request?.url} ${header}`;
  if (ledgers.get(exchange)?.request !== id)
    ledgers.set(exchange, { request: id, taken: new Map() });
  return ledgers.get(exchange)!.taken;
}

/** JSON of this length or less is left to the margin that `headerRoom` keeps. */
const SMALL = 160;

function isLarge({ remember, change }: Visit): boolean {
  return remember && !!change && change.json.length > SMALL;
}

/** Makes the changes of these views fit one response, beside those of its other loaders. Says whether any was cut. */
export function shareRoom(visits: Visit[]): boolean {
  if (!visits.some(isLarge)) return false;
  let isCut = false;
  const taken = takenBeside(visits[0]!);
  for (const visit of visits.filter(isLarge)) {
    const { model, names, merged } = visit;
    taken.delete(names.cookie);
    const used = [...taken.values()].reduce((sum, bytes) => sum + bytes, 0);
    const room = headerRoom(model.memory, []) - used - LINE_OVERHEAD;
    if (room < model.memory.maxLine) {
      adopt(visit, merged, room);
      isCut = true;
    }
    if (visit.change)
      taken.set(
        names.cookie,
        lineLength(model.memory, names.cookie, visit.change.json) + LINE_OVERHEAD,
      );
  }
  return isCut;
}
