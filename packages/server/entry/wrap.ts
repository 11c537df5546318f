import { Attempt, copyHeaders, initOf, isThrownResponse } from "../../cookies/index.js";
import { type Outcome, plan } from "../commit/commit.js";
import { type Ending, toRestoringRedirect, toWrapped } from "../commit/responses.js";
import type { Definition } from "../cookie/state-cookie.js";
import { open } from "../open/open.js";
import { isAction, isRestoring, reopen, type Visit, withDefaultView } from "../open/visit.js";
import { checkCallOptions } from "../options.js";
import { StateError } from "../problem.js";
import { type RouteArgs, readRequest } from "../request/request.js";
import { withDefaults } from "../schema/model.js";
import type { View } from "../types.js";
import { VisitView } from "./view.js";

type Handler = (args: RouteArgs, view: View, ...rest: unknown[]) => unknown;

/** A state's `wrap`. This is the whole way of a request: `open`, the app's handler, and `commit`. */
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

  return async (args, ...rest) => {
    const outer = Attempt.around(args, rest);
    const options = typeof given === "function" ? await given(args, ...rest) : given;

    // 1. Open the view. For `restore: "redirect"`, a bare address may end here.
    const visit = await open(definition, readRequest("wrap", args), options);
    if (visit.restore) throw await toRestoringRedirect(visit);

    // 2. Run the handler. If this wrap is inside another state's, that one does the rest for both.
    const run = (view: View): unknown => handler(args, view, ...rest);
    if (outer instanceof Stack && outer.takes(visit)) return outer.enter(visit, run);
    const stack = new Stack(args, rest);
    let ending = await stack.run(visit, run);
    if (stack.mayRunAgain(visit, ending)) ending = await stack.runAgain(visit, run, ending);
    stack.end();

    // 3. Commit all views, and pass the result on in the way that the handler did.
    if (ending.isThrown && !isThrownResponse(ending.result)) {
      // An error can carry no cookie. The plan is only made for the log of `debug`.
      plan(stack.visits, ending.outcome, true);
      throw ending.result;
    }
    const result = await toWrapped(stack.visits, ending);
    if (ending.isThrown) throw result;
    return result;
  };
}

function outcomeOf(result: unknown, isThrown: boolean): Outcome {
  const { status = 200, headers } = initOf(result) ?? {};
  const location = status >= 300 && status < 400 ? copyHeaders(headers).get("location") : null;
  if (location !== null) return { type: "redirect", location };
  return { type: isThrown || status >= 300 ? "failure" : "page" };
}

/** Whether a handler threw an error, or a response with a status from 400 on. */
function hasThrownFailure({ result, isThrown }: Ending): boolean {
  return isThrown && (!isThrownResponse(result) || (initOf(result)!.status ?? 500) >= 400);
}

/** The wraps of states around one handler. The outermost runs it, and commits the views of all. */
class Stack extends Attempt {
  /** The visits of the latest run, the innermost first. */
  visits: Visit[] = [];
  #isSecondRun = false;

  /** Whether an inner wrap's visit can join. A state that is wrapped twice commits by itself. */
  takes({ definition }: Visit): boolean {
    return this.isRunning && !this.visits.some((own) => own.definition.name === definition.name);
  }

  /** Gives one wrap's handler its view. In the second run, the default view replaces a remembered one. */
  enter(opened: Visit, run: (view: View) => unknown): unknown {
    const guess = "The loader failed on the remembered view, so the default one is shown.";
    const visit =
      this.#isSecondRun && isRestoring(opened) ? withDefaultView(opened, guess) : opened;
    const view = new VisitView(visit);
    this.visits.unshift(visit);
    this.recognize(view);
    return run(view);
  }

  /** Whether a remembered view may be what made the handler fail. */
  mayRunAgain({ incoming }: Visit, first: Ending): boolean {
    if (!hasThrownFailure(first) || isAction(incoming) || incoming.request!.signal?.aborted)
      return false;
    return this.visits.some(isRestoring);
  }

  /** Runs the handler. It gives what that threw as a value, and so never throws itself. */
  async run(visit: Visit, run: (view: View) => unknown): Promise<Ending> {
    this.visits = [];
    try {
      const result = await this.enter(visit, run);
      return { result, isThrown: false, outcome: outcomeOf(result, false) };
    } catch (result) {
      return { result, isThrown: true, outcome: outcomeOf(result, true) };
    }
  }

  /** Without this run, the visitor could not leave a view that fails. If it fails too, the first one counts. */
  async runAgain(visit: Visit, run: (view: View) => unknown, first: Ending): Promise<Ending> {
    const { visits } = this;
    const returnToFirst = await this.startOver();
    this.#isSecondRun = true;
    const second = await this.run(reopen(visit, visit.opened, visit.guess), run);
    if (second.outcome.type === "failure") {
      this.visits = visits;
      await returnToFirst();
      return first;
    }
    const names = visits.filter(isRestoring).map(({ definition }) => `"${definition.name}"`);
    console.error(
      `The loader of ${names.join(" and ")} threw on the remembered view, so the default one is shown.`,
      // A thrown response may carry a session's cookie, which does not belong in a log.
      isThrownResponse(first.result)
        ? `Its status was ${initOf(first.result)!.status}.`
        : first.result,
    );
    return second;
  }
}
