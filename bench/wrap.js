// @ts-check
import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { measure, table } from "./measure.js";
import { CHANGE, requestWith, schema, stateOf } from "./workload.js";

const VISITORS = 1000;

const issues = defineState("issues", schema);
const lines = await Promise.all(
  Array.from({ length: VISITORS }, (_, visitor) => issues.toCookie(stateOf(visitor))),
);

/**
 * One loader in both ways, with the arguments that React Router passes.
 * @param {number} count
 * @param {string} query
 * @returns {Record<"wrap" | "load", (index: number) => Promise<any>>}
 */
function loaders(count, query) {
  const rows = Array.from({ length: count }, (_, id) => ({ id, title: `Issue ${id}` }));
  const requests = lines.map((line) => requestWith(line, query));
  /** @type {(index: number) => { request: Request, params: {}, pattern: string }} */
  const args = (index) => ({ request: requests[index % VISITORS], params: {}, pattern: "issues" });
  const wrapped = issues.wrap(async (_args, view) => ({ rows, page: view.state.page }));
  return {
    wrap: (index) => wrapped(args(index)),
    async load(index) {
      const view = await issues.load(args(index));
      return view.data({ rows, page: view.state.page });
    },
  };
}

const results = [];
for (const count of [25, 1000]) {
  for (const [work, query] of Object.entries({ Restoring: "", "Storing a change": CHANGE.query })) {
    const tasks = loaders(count, query);
    const [wrapped, loaded] = [await tasks.wrap(7), await tasks.load(7)];
    assert.deepEqual(Object.keys(wrapped.data), Object.keys(loaded.data));
    assert.deepEqual([...wrapped.init.headers], [...loaded.init.headers]);
    const { wrap, load } = await measure(tasks);
    results.push([work, count, wrap, load, `${(wrap / load).toFixed(2)}×`]);
  }
}
table(
  "A loader on React Router, in microseconds",
  ["Work", "Rows", "wrap", "load with view.data", "Ratio"],
  results,
);
