import {
  addPrivate,
  Exchange,
  findExchange,
  isDownload,
  isGet,
  type Leaving,
  linesOf,
  MAX_LINE,
  makePrivate,
  nameIn,
  type Privacy,
  type Writer,
} from "../../cookies/index.js";
import { toInboxView, writeInbox } from "../../query/index.js";
import { type Definition, headerRoom, OTHER_HEADERS, sizeOf } from "../cookie/state-cookie.js";
import {
  isUpdated,
  mayWrite,
  type Note,
  type Outcome,
  Peers,
  report,
  type Visit,
  visitsOf,
  withParents,
} from "../open/visit.js";
import { claimsToBeBuilding, type RouteArgs } from "../request/request.js";
import { isSame } from "../schema/field.js";
import { roomTakenBy } from "./budget.js";
import { logPlan } from "./debug.js";
import { deletionsOfAll, forgetAtSignOut, signOutLines } from "./forget.js";
import { sealLines } from "./lines.js";
import { type EndedNote, type Plan, plan } from "./plan.js";
import { signViews, unpackView } from "./snapshot.js";

// The last step of every request. The boundary has all views written at once. Where there is none, each
// response that a view makes gets the lines of its own views.

/** Writes the views of one exchange. */
class ViewWriter implements Writer {
  readonly #exchange: Exchange;
  readonly #peers: Peers;
  #hasLogged = false;

  constructor(exchange: Exchange, peers: Peers) {
    this.#exchange = exchange;
    this.#peers = peers;
  }

  async write(leaving: Leaving): Promise<string[]> {
    const { notes, forgotten } = this.#peers;
    await signViews(notes.flatMap(({ visit }) => withParents([visit])));
    const ended = notes.map((note) => ({
      visit: note.visit,
      isAsked: note.isAsked,
      outcome: this.#outcomeOf(note, leaving),
    }));
    const taken = this.#takenBeside(leaving);
    const ofSignOut = this.#exchange.destroyed ? await this.#signOut(ended, taken) : [];
    const planned = plan(ended, taken + sizeOf(ofSignOut));
    const privacy = privacyOf(visitsOf(notes), planned);
    if (privacy) this.#exchange.markPersonal(privacy);
    if (!this.#hasLogged) logPlan(planned);
    this.#hasLogged = true;
    const sealed = planned.lines.length ? await sealLines(planned.lines) : [];
    return [...forgotten.lines, ...ofSignOut, ...sealed];
  }

  async #signOut(notes: EndedNote[], taken: number): Promise<string[]> {
    const succeeded = notes.filter(({ outcome }) => outcome.type !== "failure");
    const visits = visitsOf(succeeded).filter(({ remember }) => remember);
    const { cookies } = this.#peers.forgotten;
    return sealLines(await signOutLines(this.#exchange, visits, cookies, taken));
  }

  /** What has become of a view, now that the response is known. */
  #outcomeOf({ visit, outcome, isAsked }: Note, leaving: Leaving): Outcome {
    const { args, request } = visit.incoming;
    if (outcome && outcome.type !== "page") return outcome;
    const status = outcome ? 200 : (this.#exchange.statusOf(args!) ?? leaving.status);
    if (status >= 400) return { type: "failure" };
    if (isDownload(leaving.headers)) return { type: "download" };
    if (!leaving.redirectedBy) return { type: status < 300 ? "page" : "failure" };
    const isWrite = isAsked || !isGet(request!) || withParents([visit]).some(isUpdated);
    return { type: isWrite ? "redirect" : "unshown" };
  }

  /** The bytes that a redirect's address and the other cookies take of the room for headers. */
  #takenBeside({ lines, location = "" }: Leaving): number {
    const { notes, forgotten } = this.#peers;
    const bytes = sizeOf([...lines, ...forgotten.lines]) + location.length;
    // If they do not fit by themselves, as with a session of several chunks, the app has a larger buffer.
    const room = notes[0] ? headerRoom(notes[0].visit.definition.cookie) : MAX_LINE - OTHER_HEADERS;
    return bytes < room ? bytes : 0;
  }
}

/** Has the boundary write what the states of its exchange note. */
function writeAtBoundary(exchange: Exchange, peers: Peers): void {
  exchange.views ??= new ViewWriter(exchange, peers);
}

/** Has every sign-out forget this state's view. */
export function watchSignOuts(definition: Definition): void {
  forgetAtSignOut(definition);
  Exchange.addViews ??= (exchange) =>
    writeAtBoundary(exchange, Peers.of({ exchange, request: exchange.request }));
}

/** A state's `forget`. Behind a boundary it holds whatever the handler answers, and no view is stored after it. */
export function forget(definitions: Definition[], args: RouteArgs): Headers {
  const exchange = findExchange(args);
  const lines = deletionsOfAll(definitions, args.request, !!exchange?.isInFramework);
  if (exchange) {
    const peers = Peers.of({ exchange, request: args.request });
    for (const { cookie } of definitions) peers.forgotten.cookies.add(cookie);
    for (const line of lines) peers.forgotten.lines.add(line);
    exchange.giveOut(lines);
    writeAtBoundary(exchange, peers);
  }
  return new Headers(lines.map((line): [string, string] => ["Set-Cookie", line]));
}

/** Leaves a view to the boundary, which stores it as the note then has it. */
export function noteView(note: Note): void {
  const { incoming, peers } = note.visit;
  peers.notes.push(note);
  writeAtBoundary(incoming.exchange!, peers);
}

/** Plans one of a request's responses, beside those that the app has made so far without a boundary. */
export function planAlone(notes: EndedNote[]): Plan {
  const visits = visitsOf(notes);
  const { peers } = visits[0]!;
  let taken = 0;
  for (const [cookie, bytes] of peers.taken)
    if (!visits.some(({ names }) => names.cookie === cookie)) taken += bytes;
  return plan(notes, taken);
}

/** Tells the request's other responses of the room that a plan takes, and the views of what did not fit. */
export function claimRoom({ decisions }: Plan): void {
  for (const { visit, stored } of decisions) {
    if (!stored) continue;
    const bytes = roomTakenBy(stored);
    if (bytes) visit.peers.taken.set(stored.names.cookie, bytes);
    if (stored !== visit && stored.merged === visit.merged) report(visit, stored.problems);
  }
}

/**
 * Carries a plan out on headers that the app gets. `hasOwn` says whether the app has given any of them, since
 * reading headers is slow. A line of its own for one of the cookies wins.
 */
export async function commit(planned: Plan, headers: Headers, hasOwn: boolean): Promise<void> {
  claimRoom(planned);
  const visits = planned.decisions.map(({ visit }) => visit);
  const own = hasOwn ? linesOf(headers).map(nameIn) : [];
  const sealed = planned.lines.length ? await sealLines(planned.lines) : [];
  const lines = sealed.filter((line) => !own.includes(nameIn(line)));
  for (const line of lines) headers.append("set-cookie", line);

  const { exchange } = visits[0]!.incoming;
  if (exchange) return exchange.giveOut(lines);
  const privacy = privacyOf(visits, planned);
  if (privacy) (hasOwn ? makePrivate : addPrivate)(headers, privacy);
}

/** Whether a bare address has two answers, depending on the page that its request comes from. */
function dependsOnSender({ definition, merged }: Visit): boolean {
  return definition.redirects && merged.bare && definition.remembered.length > 0;
}

/** Whether a click must not reuse a prefetch, because neither its response nor an inbox can store it. */
function mustNotBeReused(visit: Visit): boolean {
  if (!visit.change || !mayWrite(visit)) return false;
  const { states, view } = unpackView(withParents([visit]));
  return writeInbox(states[0]!, toInboxView(states[0]!, view), view) === undefined;
}

/** Whether the address changes a personal field. A cache would replay the answer without its cookie. */
function changesSetting({ definition, merged: { sources, values, held } }: Visit): boolean {
  return definition.remembered.some(
    (field) =>
      !field.shared &&
      sources[field.index] === "url" &&
      !isSame(field, values[field.index], held.values[field.index]),
  );
}

/** Whether no cache may answer another request with this view, whatever the app has allowed. */
function mustAskAgain(visit: Visit): boolean {
  return (
    dependsOnSender(visit) ||
    visit.isReload ||
    changesSetting(visit) ||
    // Only a request without cookies is taken for a build's.
    (!visit.incoming.header && claimsToBeBuilding(visit.incoming.request))
  );
}

/** What a response with these views asks of caches. States that remember nothing ask nothing. */
function privacyOf(visits: Visit[], { isUnseen }: Plan): Privacy | undefined {
  const personal =
    visits.find(({ definition }) => definition.remembered.length) ?? visits.find(mustAskAgain);
  return (
    personal && {
      warnings: personal.definition.warnings,
      dependsOnSender: visits.some(dependsOnSender),
      mustAskAgain: visits.some(mustAskAgain) || (isUnseen && visits.some(mustNotBeReused)),
    }
  );
}
