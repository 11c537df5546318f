import assert from "node:assert/strict";
import { defineState } from "remix-cookie-state";
import { z } from "zod";
import { measure, table } from "./measure.js";
import { ours } from "./sides.js";
import { CHANGE, requestWith, stateOf } from "./workload.js";

const one = (x) => defineState("one", z.object({ x }));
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
