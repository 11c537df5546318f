// @ts-check
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { defineState } from "remix-cookie-state";
import { median, table } from "./measure.js";
import { schema } from "./workload.js";

// Streams a JSON list of 200 MB through a loader. Each run has a process of its own, for its peak memory.

const CHUNK = `${JSON.stringify("x".repeat(99_997))},`;
const CHUNKS = 2000;

/** @returns {Response} */
function streamList() {
  const encoder = new TextEncoder();
  let sent = 0;
  const body = new ReadableStream({
    start: (controller) => controller.enqueue(encoder.encode("[")),
    pull(controller) {
      controller.enqueue(encoder.encode(sent++ < CHUNKS ? CHUNK : "0]"));
      if (sent > CHUNKS) controller.close();
    },
  });
  return new Response(body, { headers: { "Content-Type": "application/json" } });
}

const [, , side] = process.argv;
if (side) {
  const wrapped = defineState("issues", schema).wrap(streamList);
  const args = { request: new Request("https://app.test/?page=2"), params: {} };
  const { body } = side === "wrapped" ? await wrapped(args) : streamList();
  let bytes = 0;
  await body?.pipeTo(
    new WritableStream({
      write(chunk) {
        bytes += chunk.length;
      },
    }),
  );
  assert.equal(bytes, CHUNK.length * CHUNKS + 3);
  console.log(process.resourceUsage().maxRSS / 1024);
} else {
  /** @type {(name: string) => number} */
  const peakOf = (name) =>
    median([1, 2, 3, 4, 5].map(() => +execFileSync(process.execPath, [process.argv[1], name])));
  table(
    "A streamed list of 200 MB: peak memory in MB",
    ["Bare", "Wrapped"],
    [[peakOf("bare"), peakOf("wrapped")]],
  );
}
