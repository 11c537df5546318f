import { isGet } from "../../cookies/index.js";
import { byName, createViewLink, type Link } from "../../query/index.js";
import { toData, toHeaders, toJson, toRedirect } from "../commit/responses.js";
import { toSnapshots, unpackView } from "../commit/snapshot.js";
import { isChosen } from "../merge/layers.js";
import { applyPatch } from "../merge/merge.js";
import { ownLocation } from "../open/links.js";
import {
  isRestored,
  type Note,
  toVisit,
  underUpdated,
  type Visit,
  withParents,
} from "../open/visit.js";
import type { Problem } from "../problem.js";
import { refuseParams } from "../request/request.js";
import { toState } from "../schema/model.js";
import type { DataResult, JsonResponse, View, ViewInit } from "../types.js";

function withoutViews({ with: _views, ...init }: ViewInit): ResponseInit {
  return init;
}

/** Makes `view.link` as the hook makes its own. `whole` is the visit itself, or the child that has opened it. */
function linkOf({ definition, incoming }: Visit, whole: Visit): Link {
  const { states, view } = unpackView(withParents([whole]));
  const own = states.find(({ name }) => name === definition.name)!;
  const formats = byName(definition.fields, (field) => field.pair);
  return createViewLink({ states, view, location: ownLocation(incoming) }, own, formats);
}

/** What an action's address says of its view or its parent's and was refused, unless server code has replaced it. */
function refusedForAction(visit: Visit): Problem[] {
  const { incoming, merged, definition, parent } = visit;
  if ((!merged.problems.length && !parent) || !incoming.request || isGet(incoming.request))
    return [];
  const isReplaced = (name = ""): boolean =>
    merged.sources[definition.byName.get(name)?.index ?? -1] === "update";
  const own = merged.problems.filter(({ source, field }) => source === "url" && !isReplaced(field));
  return parent ? [...own, ...refusedForAction(parent)] : own;
}

/** A default in a refused filter's place would let an action change rows that the visitor has not chosen. */
function withholdState(view: VisitView, refused: Problem[]): void {
  Object.defineProperty(view, "state", {
    configurable: true,
    get() {
      throw refuseParams(refused);
    },
  });
}

/** A visit as the app's handler sees it. The methods are arrows, so that they can be destructured. */
export class VisitView implements View {
  state!: Record<string, unknown>;
  changed!: boolean;
  restored!: boolean;
  problems!: Problem[];
  declare readonly parent?: VisitView;
  /** It has the visit with the updates that the handler has made so far. */
  readonly #note: Note;
  /** In a parent's view, the view that has opened it. The responses of either are for both. */
  #child: VisitView | undefined;
  #link: Link | undefined;
  /** `state` is a getter that throws. Otherwise it is a plain member, which is faster to make. */
  #isWithheld = false;
  readonly #onUpdate: ((visit: Visit) => void) | undefined;

  constructor(note: Note, onUpdate?: (visit: Visit) => void) {
    const { visit } = note;
    this.#onUpdate = onUpdate;
    this.#note = note;
    this.#refresh();
    if (!visit.parent) return;
    this.parent = new VisitView({ visit: visit.parent }, (parent) =>
      this.#show(underUpdated(this.#visit, parent)),
    );
    this.parent.#child = this;
  }

  get #visit(): Visit {
    return this.#note.visit;
  }

  /** Takes the visit that an `update` has made. */
  #show(visit: Visit): void {
    this.#note.visit = visit;
    this.#link = undefined;
    if (this.parent) this.parent.#link = undefined;
    this.#refresh();
    this.#onUpdate?.(visit);
  }

  /** The note that this view's responses are for. The visit of a child has the parent's in it. */
  get #whole(): Note {
    return (this.#child ?? this).#note;
  }

  #refresh(): void {
    const visit = this.#visit;
    const state = toState(visit.definition, visit.merged.values);
    const refused = refusedForAction(visit);
    if (refused.length) withholdState(this, refused);
    else if (this.#isWithheld)
      Object.defineProperty(this, "state", { value: state, writable: true });
    else this.state = state;
    this.#isWithheld = refused.length > 0;
    this.changed = !!visit.change;
    this.restored = isRestored(visit);
    this.problems = visit.problems;
  }

  /** Makes a response for this view and those in `with`. */
  #respond<Result>(
    given: ViewInit | number | undefined,
    make: (notes: Note[], init: ResponseInit | undefined) => Promise<Result>,
  ): Promise<Result> {
    // As in the frameworks, a number is a status.
    const init: ViewInit | undefined = typeof given === "number" ? { status: given } : given;
    const others = init?.with;
    if (!others) return make([this.#whole], init);
    const notes = [this, ...(others as VisitView[])].map((view) => view.#whole);
    return make([...new Set(notes)], withoutViews(init));
  }

  get chosen(): string[] {
    const { definition, merged } = this.#visit;
    return definition.fields
      .filter((field) => field.shared && !field.isPosition && isChosen(definition, merged, field))
      .map((field) => field.name);
  }

  get sources(): View["sources"] {
    const { definition, merged } = this.#visit;
    return Object.fromEntries(
      definition.fields.map(({ name, index }) => [name, merged.sources[index]!]),
    );
  }

  get loaderData(): View["loaderData"] {
    return toSnapshots(withParents([this.#whole.visit]));
  }

  update = (patch: object): void => {
    const visit = this.#visit;
    this.#show(toVisit(visit, applyPatch(visit.definition, visit.merged, patch)));
  };

  link: Link = (patch, base) => {
    this.#link ??= linkOf(this.#visit, this.#whole.visit);
    return this.#link(patch, base);
  };

  headers = (init?: ViewInit): Promise<Headers> => this.#respond(init, toHeaders);

  data = <Body>(body?: Body, init?: ViewInit | number): Promise<DataResult<Body>> =>
    this.#respond(init, (notes, own) => toData(notes, body, own) as Promise<DataResult<Body>>);

  json = <Body>(body?: Body, init?: ViewInit | number): Promise<JsonResponse<Body>> =>
    this.#respond(init, (notes, own) => toJson(notes, body, own));

  redirect = (to?: string | URL, init?: ViewInit | number): Promise<JsonResponse<never>> =>
    this.#respond(init, (notes, own) => toRedirect(notes, to, own) as Promise<JsonResponse<never>>);
}
