import {
  asHeaders,
  type Ending,
  endAs,
  endingOf,
  inExchange,
  initOf,
  isDownload,
  isError,
  statusOf,
} from "../../cookies/index.js";
import { noteView } from "../commit/commit.js";
import type { EndedNote } from "../commit/plan.js";
import { toRestoringRedirect, toWrapped } from "../commit/responses.js";
import type { Definition } from "../cookie/state-cookie.js";
import { open } from "../open/open.js";
import {
  isAction,
  isRestoring,
  type Note,
  type Outcome,
  replaceViews,
  toVisit,
  type Visit,
  visitsOf,
  withDefaultView,
} from "../open/visit.js";
import { checkCallOptions } from "../options.js";
import { StateError } from "../problem.js";
import { argsOf, type RouteArgs, readRequest } from "../request/request.js";
import { withDefaults } from "../schema/model.js";
import type { View } from "../types.js";
import { VisitView } from "./view.js";

type Handler = (args: RouteArgs, view: View, ...rest: unknown[]) => unknown;

/** A state's `wrap`. It opens the view, runs the app's handler, and notes the view for the boundary. */
export function wrap(
  definition: Definition,
  handler: Handler,
  given: unknown,
): (args: RouteArgs, ...rest: unknown[]) => Promise<unknown> {
  if (typeof handler !== "function") {
    throw new StateError(
      `wrap() of "${definition.name}" takes a loader or an action as its handler.`,
    );
  }
  // Options that are known now are refused now.
  if (typeof given !== "function")
    withDefaults(definition, checkCallOptions(definition, "wrap", given).defaults);

  return async function wrapped(input, ...rest) {
    const args = argsOf(input);
    return inExchange(args, async (exchange) => {
      const options = typeof given === "function" ? await given(input, ...rest) : given;

      // 1. Open the view. For a state that restores by a redirect, a bare address may end here.
      const visit = await open(definition, readRequest("wrap", args, exchange), options);
      if (visit.restore) throw await toRestoringRedirect(visit);

      // 2. Run the handler. If this wrap is stacked inside another state's, that one does the rest for both.
      const handle = (view: View): unknown => handler(input, view, ...rest);
      const outer = Run.around(rest, visit);
      if (outer) return endAs(await outer.enter(visit, handle));
      let answer = await answerOf(new Run(), visit, handle);
      if (mayBeTheViewsFault(answer)) answer = await runAgain(answer, visit, handle);

      // 3. Note the views, and hand them over to the hook.
      const { ending, outcome, notes } = answer;
      for (const note of notes) noteView(note);
      if (isError(ending)) throw ending.result;
      return endAs({ result: await toWrapped(notes, outcome, ending), isThrown: ending.isThrown });
    });
  };
}

/** How one run of the handler has ended, and the views that it had. */
interface Answer {
  ending: Ending;
  outcome: Outcome;
  notes: EndedNote[];
}

type Handle = (view: View) => unknown;

async function answerOf(run: Run, visit: Visit, handle: Handle): Promise<Answer> {
  const ending = await run.enter(visit, handle);
  const outcome = outcomeOf(ending);
  return { ending, outcome, notes: run.notes(outcome) };
}

/**
 * Whether a loader has thrown an error or an error status on a remembered view. A 401 is never about a view.
 * Only a page can say that it shows the default view instead, so an export answers with its failure.
 */
function mayBeTheViewsFault(answer: Answer): boolean {
  if (!answer.ending.isThrown) return false;
  const status = statusOf(answer.ending);
  const { incoming } = answer.notes.at(-1)!.visit;
  if (status < 400 || status === 401 || isAction(incoming)) return false;
  if (incoming.exchange!.isForResource || incoming.request!.signal?.aborted) return false;
  const restoring = visitsOf(answer.notes).filter(isRestoring);
  return restoring.length > 0 && restoring.every(({ remember }) => remember);
}

/** Without this run, the visitor could not leave a view that fails. If it fails too, the first one counts. */
async function runAgain(first: Answer, visit: Visit, handle: Handle): Promise<Answer> {
  const visits = visitsOf(first.notes);
  const second = await answerOf(new Run(visits), visit, handle);
  if (second.outcome.type === "failure" || isDownload(initOf(second.ending.result)?.headers))
    return first;
  const { ending } = first;
  const names = visits
    .filter((own) => getsDefaultView(own, visits))
    .map(({ definition }) => `"${definition.name}"`);
  console.error(
    `The loader of ${names.join(" and ")} threw on the remembered view, so the default one is shown.`,
    // A thrown response may carry a session's cookie, which does not belong in a log.
    isError(ending) ? ending.result : `Its status was ${statusOf(ending)}.`,
  );
  return second;
}

function outcomeOf(ending: Ending): Outcome {
  if (isError(ending)) return { type: "failure" };
  const { status = 200, headers } = initOf(ending.result) ?? {};
  const location = status >= 300 && status < 400 ? asHeaders(headers).get("location") : null;
  if (location !== null) return { type: "redirect", location };
  return { type: ending.isThrown || status >= 300 ? "failure" : "page" };
}

/** One state's wrap in a run. `ending` is there once its handler has ended. */
interface Entry {
  note: Note;
  ending?: Ending;
}

/** The run of each view whose handler has not ended. */
const runs = new WeakMap<object, Run>();

const GUESS = "The loader failed on the remembered view, so the default one is shown.";

/** One run of a handler, with the views of all the states that are wrapped around it. */
class Run {
  /** The innermost comes first. */
  readonly #entries: Entry[] = [];
  /** In a second run, the visits on which the first has failed. */
  readonly #failed: Visit[] | undefined;

  /**
   * The run of a wrap further out, if this visit can join it. Stacked wraps pass their views on as further
   * arguments. A state that is wrapped twice cannot join.
   */
  static around(rest: unknown[], { definition }: Visit): Run | undefined {
    const run = rest.map((view) => runs.get(view as object)).find(Boolean);
    const isTwice = ({ note }: Entry): boolean => note.visit.definition.name === definition.name;
    return run && !run.#entries.some(isTwice) ? run : undefined;
  }

  /** Begins a run for the outermost of a stack's states. */
  constructor(failed?: Visit[]) {
    this.#failed = failed;
  }

  /** Gives one wrap's handler its view. In the second run, the default view replaces a remembered one. */
  async enter(opened: Visit, handler: (view: View) => unknown): Promise<Ending> {
    const failed = this.#failed;
    const visit = failed ? replaceViews(opened, (own) => forSecondRun(own, failed)) : opened;
    const entry: Entry = { note: { visit } };
    const view = new VisitView(entry.note);
    this.#entries.unshift(entry);
    runs.set(view, this);
    entry.ending = await endingOf(() => handler(view));
    runs.delete(view);
    return entry.ending;
  }

  /** The notes of all views, once the outermost handler has ended with this outcome. */
  notes(outcome: Outcome): EndedNote[] {
    return this.#entries.map(({ note, ending }) => {
      // A view is not stored if its own handler failed or redirected, and one further out has answered otherwise.
      const own = ending ? outcomeOf(ending).type : "page";
      const isDiscarded = own !== "page" && own !== outcome.type;
      return { ...note, outcome: isDiscarded ? { type: "failure" } : outcome };
    });
  }
}

/**
 * Whether a second run gives this visit its default view. A parent keeps its view, and so agrees with the
 * layout, if something of its child was restored in the run that `failed`.
 */
function getsDefaultView(visit: Visit, failed: Visit[]): boolean {
  const isChild = ({ parent }: Visit): boolean => parent?.definition.name === visit.definition.name;
  return isRestoring(visit) && !failed.filter(isChild).some(isRestoring);
}

function forSecondRun(visit: Visit, failed: Visit[]): Visit {
  return getsDefaultView(visit, failed)
    ? withDefaultView(visit, GUESS)
    : toVisit(visit, visit.opened);
}
