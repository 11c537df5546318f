import { asHeaders, type Ending, endingOf, initOf, isError } from "../../cookies/index.js";
import type { EndedNote } from "../commit/plan.js";
import { replaceViews } from "../open/parent.js";
import {
  isRestoring,
  type Note,
  type Outcome,
  toVisit,
  type Visit,
  withDefaultView,
} from "../open/visit.js";
import type { View } from "../types.js";
import { VisitView } from "./view.js";

export function outcomeOf(ending: Ending): Outcome {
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
export class Run {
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
export function getsDefaultView(visit: Visit, failed: Visit[]): boolean {
  const isChild = ({ parent }: Visit): boolean => parent?.definition.name === visit.definition.name;
  return isRestoring(visit) && !failed.filter(isChild).some(isRestoring);
}

function forSecondRun(visit: Visit, failed: Visit[]): Visit {
  return getsDefaultView(visit, failed)
    ? withDefaultView(visit, GUESS)
    : toVisit(visit, visit.opened);
}
