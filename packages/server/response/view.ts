import { after, copyHeaders } from "../../cookies/index.js";
import { applyPatch } from "../merge/merge.js";
import type { Problem } from "../problem.js";
import { adopt, isRestored, type Visit } from "../request/visit.js";
import { toState } from "../schema/model.js";
import { isSame } from "../schema/value.js";
import { addCacheHeaders } from "./headers.js";
import { toLoaderData, toLoaderJson } from "./loader-data.js";
import { ownLocation, toLocation } from "./redirect.js";
import { cookieLines, viewLines } from "./set-cookie.js";
import { shareRoom } from "./share-room.js";
import type { DataResult, JsonResponse, View, ViewInit } from "./view-types.js";

const LINK_TOO_LONG: Problem = {
  source: "url",
  message: "The link is too long for a redirect, which shows what is remembered instead.",
};

const JSON_TYPE = "application/json; charset=utf-8";

/** What nearly every loader returns. Headers cost least when they are added to the `Response` itself. */
function toUsualResponse(body: unknown, visit: Visit, lines: string[]): Response {
  const response = new Response(toLoaderJson(body, visit));
  const { headers } = response;
  headers.set("content-type", JSON_TYPE);
  addCacheHeaders(headers, [visit]);
  for (const line of lines) headers.append("set-cookie", line);
  return response;
}

function toHeaders(visits: Visit[], lines: string[], init: ViewInit | undefined): Headers {
  const headers = copyHeaders(init?.headers);
  addCacheHeaders(headers, visits);
  for (const line of lines) headers.append("set-cookie", line);
  return headers;
}

/** As in the frameworks, a number is a status. */
function readInit(init: ViewInit | number | undefined): ViewInit | undefined {
  return typeof init === "number" ? { status: init } : init;
}

function toInit({ with: _views, ...init }: ViewInit = {}, headers: Headers): DataResult<0>["init"] {
  return { ...init, headers };
}

/** The methods are arrows, so that they can be destructured. */
export class MergedView implements View {
  state!: Record<string, unknown>;
  changed!: boolean;
  restored!: boolean;
  problems!: Problem[];
  readonly #visit: Visit;
  readonly #onUpdate: (() => void) | undefined;

  constructor(visit: Visit, onUpdate?: () => void) {
    this.#onUpdate = onUpdate;
    this.#visit = visit;
    this.#refresh();
  }

  #refresh(): void {
    const visit = this.#visit;
    this.state = toState(visit.model, visit.merged.values);
    this.changed = !!visit.change;
    this.restored = isRestored(visit);
    this.problems = visit.problems;
  }

  #visits(init: ViewInit | undefined): Visit[] {
    if (!init?.with) return [this.#visit];
    return [...new Set([this, ...init.with])].map((view) => (view as MergedView).#visit);
  }

  /** The visits of one response, with changes that fit it together. */
  #fitted(init: ViewInit | undefined): Visit[] {
    const visits = this.#visits(init);
    if (!shareRoom(visits)) return visits;
    for (const view of [this, ...(init?.with ?? [])] as MergedView[])
      view.problems = view.#visit.problems;
    return visits;
  }

  get chosen(): string[] {
    const { model, merged } = this.#visit;
    return model.fields
      .filter((field) => field.shared && !isSame(field, merged.values[field.index], field.initial))
      .map((field) => field.name);
  }

  get loaderData(): View["loaderData"] {
    return toLoaderData({}, [this.#visit]) as View["loaderData"];
  }

  update = (patch: object): void => {
    const visit = this.#visit;
    adopt(visit, applyPatch(visit.model, visit.merged, patch));
    this.#refresh();
    this.#onUpdate?.();
  };

  headers = async (init?: ViewInit): Promise<Headers> => {
    const visits = this.#fitted(init);
    const lines = viewLines(visits);
    return toHeaders(visits, lines instanceof Promise ? await lines : lines, init);
  };

  data = async <Body>(body?: Body, given?: ViewInit | number): Promise<DataResult<Body>> => {
    const init = readInit(given);
    const headers = await this.headers(init);
    const data = toLoaderData(body, this.#visits(init), headers) as Body;
    return { type: "DataWithResponseInit", data, init: toInit(init, headers) };
  };

  json = async <Body>(body?: Body, init?: ViewInit | number): Promise<JsonResponse<Body>> => {
    if (!init)
      return after(viewLines(this.#fitted(undefined)), (lines) =>
        toUsualResponse(body, this.#visit, lines),
      );
    const result = await this.data(body, init);
    const { headers } = result.init;
    if (!headers.has("Content-Type")) headers.set("Content-Type", JSON_TYPE);
    // The Response that remix-serve installs has no static json().
    return new Response(JSON.stringify(result.data), result.init);
  };

  redirect = async (to?: string, given?: ViewInit | number): Promise<JsonResponse<never>> => {
    const init = readInit(given);
    const visits = this.#fitted(init);
    const lines = await cookieLines(visits);
    const headers = toHeaders(visits, lines, init);
    const { link, cut } = to === undefined ? ownLocation(visits, lines) : { link: to, cut: false };
    if (cut) this.problems = [...this.problems, LINK_TOO_LONG];
    headers.set("Location", toLocation(link));
    return new Response(null, { status: 302, ...toInit(init, headers) }) as JsonResponse<never>;
  };
}
