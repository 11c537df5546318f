// @ts-check
import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { withCookieState } from "remix-cookie-state/build";
import { z } from "zod";
import { measure, table } from "./measure.js";
import { CHANGE, requestWith, schema, stateOf } from "./workload.js";

const VISITORS = 1000;

const issues = defineState("issues", schema);
const lines = await Promise.all(
  Array.from({ length: VISITORS }, (_, visitor) => issues.toCookie(stateOf(visitor))),
);

/** @typedef {(args: { request: Request, params: {} }) => Promise<any>} Loader */

/**
 * Calls a page's loader and then the entry's `handleDataRequest` through the boundary, as a framework does.
 * @param {Loader} loader
 * @returns {(request: Request) => Promise<{ data: any, headers: Headers }>}
 */
function throughBoundary(loader) {
  /** @type {{ entry: { module: any }, routes: { page: { id: string, module: any } } }} */
  const { entry, routes } = withCookieState({
    entry: { module: {} },
    routes: { page: { id: "page", module: { loader, default: () => null } } },
  });
  return async (request) => {
    const args = { request, params: {}, context: {}, pattern: "issues" };
    const result = await routes.page.module.loader(args);
    const { headers } = await entry.module.handleDataRequest(new Response(null), args);
    return { data: result.data ?? result, headers };
  };
}

/**
 * One loader in both ways.
 * @param {number} count
 * @param {string} query
 * @returns {Record<"wrap" | "load", (index: number) => Promise<any>>}
 */
function loaders(count, query) {
  const rows = Array.from({ length: count }, (_, id) => ({ id, title: `Issue ${id}` }));
  const requests = lines.map((line) => requestWith(line, query));
  const wrap = throughBoundary(
    issues.wrap(async (_args, view) => ({ rows, page: view.state.page })),
  );
  const load = throughBoundary(async (args) => {
    const view = await issues.load(args);
    return view.data({ rows, page: view.state.page });
  });
  return {
    wrap: (index) => wrap(requests[index % VISITORS]),
    load: (index) => load(requests[index % VISITORS]),
  };
}

const results = [];
for (const count of [25, 1000]) {
  for (const [work, query] of Object.entries({ Restoring: "", "Storing a change": CHANGE.query })) {
    const tasks = loaders(count, query);
    const [wrapped, loaded] = [await tasks.wrap(7), await tasks.load(7)];
    assert.deepEqual(Object.keys(wrapped.data), Object.keys(loaded.data));
    assert.deepEqual([...wrapped.headers], [...loaded.headers]);
    const { wrap, load } = await measure(tasks);
    results.push([work, count, wrap, load, `${(wrap / load).toFixed(2)}×`]);
  }
}
table(
  "A loader and the boundary, in microseconds",
  ["Work", "Rows", "wrap", "load with view.data", "Ratio"],
  results,
);

const period = defineState("period", z.object({ days: z.int().default(7) }));
const options = { fields: { page: { resetOn: /** @type {const} */ ("*") } } };
const alone = defineState("alone", schema, options);
const child = defineState("child", schema, { ...options, parent: period });

/**
 * Calls a page's loader for visitors who have chosen a period and a view under it.
 * @param {Loader} loader
 * @param {string} query
 * @returns {Promise<(index: number) => Promise<any>>}
 */
async function underPeriod(loader, query) {
  const call = throughBoundary(loader);
  /** @type {Request[]} */
  const requests = [];
  for (let visitor = 0; visitor < VISITORS; visitor++) {
    const link = issues.toQueryString("http://localhost/issues?days=30", stateOf(visitor));
    /** @type {string[]} */
    const set = (await call(new Request(link))).headers.getSetCookie();
    const cookie = set.map((line) => line.split(";")[0]).join("; ");
    requests.push(new Request(`http://localhost/issues${query}`, { headers: { cookie } }));
  }
  return (index) => call(requests[index % VISITORS]);
}

const childLoader = child.wrap(async (_args, view) => ({
  days: view.parent.state.days,
  page: view.state.page,
}));
const stackedLoader = period.wrap(
  alone.wrap(async (_args, view, /** @type {{ state: { days: number } }} */ above) => ({
    days: above.state.days,
    page: view.state.page,
  })),
);
const compared = [];
for (const [work, query] of Object.entries({ Restoring: "", "Storing a change": CHANGE.query })) {
  const tasks = {
    parent: await underPeriod(childLoader, query),
    stacked: await underPeriod(stackedLoader, query),
  };
  const [own, other] = [(await tasks.parent(7)).data, (await tasks.stacked(7)).data];
  assert.deepEqual([own.days, own.page], [30, other.page]);
  const { parent, stacked } = await measure(tasks);
  compared.push([work, parent, stacked, `${(parent / stacked).toFixed(2)}×`]);
}
table(
  "A page under a period, in microseconds",
  ["Work", "A child's wrap", "Two stacked wraps", "Ratio"],
  compared,
);
