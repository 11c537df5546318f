import {
  type Ending,
  endAs,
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
import { visitsOf } from "../open/parent.js";
import { isAction, isRestoring, type Outcome, type Visit } from "../open/visit.js";
import { checkCallOptions } from "../options.js";
import { StateError } from "../problem.js";
import { argsOf, type RouteArgs, readRequest } from "../request/request.js";
import { withDefaults } from "../schema/defaults.js";
import type { View } from "../types.js";
import { getsDefaultView, outcomeOf, Run } from "./run.js";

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
