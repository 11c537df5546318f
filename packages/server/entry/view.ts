import { toData, toHeaders, toJson, toRedirect } from "../commit/responses.js";
import { toSnapshots } from "../commit/snapshot.js";
import { isChosen } from "../merge/layers.js";
import { applyPatch } from "../merge/merge.js";
import { isRestored, toVisit, type Visit } from "../open/visit.js";
import type { Problem } from "../problem.js";
import { toState } from "../schema/model.js";
import type { DataResult, JsonResponse, View, ViewInit } from "../types.js";

function withoutViews({ with: _views, ...init }: ViewInit): ResponseInit {
  return init;
}

/** A visit as the app's handler sees it. The methods are arrows, so that they can be destructured. */
export class VisitView implements View {
  state!: Record<string, unknown>;
  changed!: boolean;
  restored!: boolean;
  problems!: Problem[];
  #visit: Visit;
  readonly #onUpdate: ((visit: Visit) => void) | undefined;

  /** The visit with the updates that the handler has made so far. */
  static visitOf(view: VisitView): Visit {
    return view.#visit;
  }

  constructor(visit: Visit, onUpdate?: (visit: Visit) => void) {
    this.#onUpdate = onUpdate;
    this.#visit = visit;
    this.#refresh();
  }

  #refresh(): void {
    const visit = this.#visit;
    this.state = toState(visit.definition, visit.merged.values);
    this.changed = !!visit.change;
    this.restored = isRestored(visit);
    this.problems = visit.problems;
  }

  /** Makes a response for this view and those in `with`. */
  #respond<Result>(
    given: ViewInit | number | undefined,
    make: (visits: Visit[], init: ResponseInit | undefined) => Promise<Result>,
  ): Promise<Result> {
    // As in the frameworks, a number is a status.
    const init: ViewInit | undefined = typeof given === "number" ? { status: given } : given;
    const others = init?.with;
    if (!others) return make([this.#visit], init);
    const views = [...new Set([this, ...(others as VisitView[])])];
    return make(
      views.map((view) => view.#visit),
      withoutViews(init),
    );
  }

  get chosen(): string[] {
    const { definition, merged } = this.#visit;
    return definition.fields
      .filter((field) => field.shared && isChosen(definition, merged, field))
      .map((field) => field.name);
  }

  get sources(): View["sources"] {
    const { definition, merged } = this.#visit;
    return Object.fromEntries(
      definition.fields.map(({ name, index }) => [name, merged.sources[index]!]),
    );
  }

  get loaderData(): View["loaderData"] {
    return toSnapshots([this.#visit]);
  }

  update = (patch: object): void => {
    const visit = this.#visit;
    this.#visit = toVisit(visit, applyPatch(visit.definition, visit.merged, patch));
    this.#refresh();
    this.#onUpdate?.(this.#visit);
  };

  headers = (init?: ViewInit): Promise<Headers> => this.#respond(init, toHeaders);

  data = <Body>(body?: Body, init?: ViewInit | number): Promise<DataResult<Body>> =>
    this.#respond(init, (visits, own) => toData(visits, body, own) as Promise<DataResult<Body>>);

  json = <Body>(body?: Body, init?: ViewInit | number): Promise<JsonResponse<Body>> =>
    this.#respond(init, (visits, own) => toJson(visits, body, own));

  redirect = (to?: string, init?: ViewInit | number): Promise<JsonResponse<never>> =>
    this.#respond(
      init,
      (visits, own) => toRedirect(visits, to, own) as Promise<JsonResponse<never>>,
    );
}
