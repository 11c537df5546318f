import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { z } from "zod";
import { measure, table } from "./measure.js";
import { ours } from "./sides.js";
import { CHANGE, requestWith, stateOf } from "./workload.js";

/** Each work as a function of its size: a definition, and the parameters to give it. */
const one = (x) => defineState("one", z.object({ x }));
const works = [
  [
    "Fields, all in the link",
    8,
    (size) => {
      const names = Array.from({ length: size }, (_, index) => `f${index}`);
      const schema = z.object(
        Object.fromEntries(names.map((name) => [name, z.int().min(0).default(0)])),
      );
      return [
        defineState("wide", schema, { cookie: { budget: 8192 } }),
        names.map((name) => `${name}=7`).join("&"),
      ];
    },
  ],
  ["Letters of a text", 10_000, (size) => [one(z.string().default("")), `x=${"a".repeat(size)}`]],
  ["Items of a list", 10, (size) => [one(z.array(z.int()).default([])), "x=7&".repeat(size)]],
  [
    "Members of a JSON field",
    100,
    (size) => {
      const object = Object.fromEntries(
        Array.from({ length: size }, (_, index) => [`k${index}`, index]),
      );
      return [one(z.record(z.string(), z.int()).default({})), `x=${JSON.stringify(object)}`];
    },
  ],
  ["Foreign parameters", 100, (size) => [one(z.int().default(0)), `${"other=1&".repeat(size)}x=1`]],
];

const rows = [];
for (const [work, usual, make] of works) {
  const tasks = {};
  for (const size of [usual, usual * 10, usual * 100]) {
    const [definition, params] = make(size);
    const view = await definition.parse({ params });
    assert.notDeepEqual(view.state, definition.defaults);
    assert.ok(view.problems.every(({ source }) => source === "cookie"));
    tasks[size] = async () => (await definition.parse({ params })).json();
  }
  rows.push([work, usual, ...Object.values(await measure(tasks, { rounds: 11 }))]);
}
table(
  "Growth: parse and json, in microseconds",
  ["What grows", "n", "At n", "At 10 n", "At 100 n"],
  rows,
);

const past = {
  "100,000 items": [one(z.array(z.int()).default([])), "x=7&".repeat(100_000)],
  "100,000 levels": [
    one(z.record(z.string(), z.json()).default({})),
    `x=${'{"a":'.repeat(1e5)}1${"}".repeat(1e5)}`,
  ],
  "1,000,000 digits": [one(z.bigint().default(0n)), `x=${"9".repeat(1e6)}`],
};
const refusals = [];
for (const [input, [definition, params]] of Object.entries(past)) {
  assert.match((await definition.parse({ params })).problems[0].message, /over/);
  const { time } = await measure({ time: () => definition.parse({ params }) }, { rounds: 5 });
  refusals.push([input, time / 1000]);
}
table("Past a limit", ["Input", "Milliseconds"], refusals);

const side = ours({});
const heap = [];
for (let visitor = 1; visitor <= 1_000_000; visitor++) {
  await side.handle(requestWith(await side.write(stateOf(visitor)), CHANGE.query));
  if (visitor === 10_000 || visitor % 250_000 === 0) {
    // A Request is finalized in a later turn of the event loop.
    await new Promise(setImmediate);
    globalThis.gc();
    heap.push([visitor, process.memoryUsage().heapUsed / 2 ** 20]);
  }
  if (visitor % 1000 === 0) await new Promise(setImmediate);
}
table("The heap, with a new cookie in each request", ["Requests", "MB"], heap);
