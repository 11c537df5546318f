import { expect, test, vi } from "vitest";
import { z } from "zod";
import { request } from "../../../test/browser.js";
import { defineState } from "../../server/index.js";

const orders = defineState("orders", z.object({ q: z.string().default("") }));
const bytesOf = (text) => new TextEncoder().encode(text);
const through = (body, { status, headers } = {}) =>
  orders.wrap(
    () =>
      new Response(body, { status, headers: { "Content-Type": "application/json", ...headers } }),
  )({ request: request() });

test.for(["[", '{"rows":[', '{"line":1}\n'])(
  "an endless body that starts with %j streams, and is cancelled",
  async (start) => {
    const source = {
      start: (controller) => controller.enqueue(bytesOf(start)),
      pull: vi.fn((controller) => controller.enqueue(bytesOf('{"a":1},'))),
      cancel: vi.fn(),
    };
    const reader = (
      await through(new ReadableStream(source, { highWaterMark: 0 }))
    ).body.getReader();
    expect(source.pull.mock.calls.length).toBeLessThan(3);
    let text = "";
    while (text.length < 100) text += new TextDecoder().decode((await reader.read()).value);
    expect(text.slice(0, start.length + 16)).toBe(`${start}{"a":1},{"a":1},`);
    await reader.cancel();
    await vi.waitFor(() => expect(source.cancel).toHaveBeenCalled());
  },
);

test.for(['{"total":12', '{"a":{"b":1}', '{"a":"}', '{"a":1}x', '{"a":"{"a":"}"}', "{", ""])(
  "the broken body %j stays as it is",
  async (text) => {
    expect(await (await through(text)).text()).toBe(text);
  },
);

test("a body that fails goes on failing", async () => {
  const body = new ReadableStream({ pull: (controller) => controller.error(new Error("reset")) });
  await expect((await through(body)).text()).rejects.toThrow("reset");
});

test.for([
  ['{"a":1}', 200, false],
  ["[1]", 200, true],
  ['{"a":1}', 206, true],
])("%s with the status %i keeps its bytes and their headers: %s", async ([text, status, keeps]) => {
  const headers = {
    ETag: '"a"',
    "Content-Digest": "sha-256=:a:",
    "Content-Length": `${text.length}`,
  };
  const response = await through(text, { status, headers });
  expect((await response.text()) === text).toBe(keeps);
  expect(Object.keys(headers).map((name) => response.headers.has(name))).toEqual([
    keeps,
    keeps,
    keeps,
  ]);
});
