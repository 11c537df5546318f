import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineState, StateError } from "../index.js";
import { single } from "../testing/cities.js";

const unhandled = vi.fn();
beforeEach(() => {
  process.on("unhandledRejection", unhandled);
});
afterEach(async () => {
  // Node reports such a rejection before its next turn.
  await setImmediate();
  process.off("unhandledRejection", unhandled);
  expect(unhandled.mock.calls.splice(0)).toEqual([]);
});

const reject = () => Promise.reject(new Error("down"));
const checked = z.string().superRefine(async () => reject());
const tree = z.object({
  name: checked.optional(),
  get child() {
    return tree.optional();
  },
});

test.for([
  ["a superRefine", checked, "a"],
  ["two of them", checked.superRefine(reject), "a"],
  ["a refine that only returns a promise", z.string().refine(reject), "a"],
  ["a transform", z.string().transform(reject), "a"],
  ["a preprocess", z.preprocess(reject, z.string()), "a"],
  ["an item's check", z.array(checked), "a"],
  ["a lazy schema's check", z.lazy(() => checked), "a"],
  ["a check deep inside JSON", tree, '{"child":{"name":"a"}}'],
])("%s that rejects is a problem, and does not end the process", async ([, schema, text]) => {
  const view = await single(schema.optional()).parse({ params: `x=${text}` });
  expect(view.state).toEqual({});
  expect(view.problems).toMatchObject([{ message: expect.stringContaining("asynchronous") }]);
});

test("one on the object is an error at definition, or else a problem", async () => {
  const object = z.object({ q: z.string().default("") });
  expect(() => defineState("s", object.superRefine(reject))).toThrow(StateError);
  const state = defineState(
    "s",
    object.superRefine(({ q }) => q && reject()),
  );
  expect(await state.parse({ params: "q=a" })).toMatchObject({
    state: { q: "" },
    problems: [{ message: expect.stringContaining("asynchronous") }],
  });
});

test.runIf(z.codec)("a codec that rejects is an error at definition", () => {
  const codec = z.codec(z.string(), z.int(), { decode: reject });
  expect(() => single(codec.optional())).toThrow(/"x".*asynchronous/);
});

test("the app's own schema stays asynchronous", async () => {
  single(checked.optional());
  await expect(checked.parseAsync("a")).rejects.toThrow("down");
});

test("a default inside JSON is still computed for each value", async () => {
  let count = 0;
  const state = single(z.object({ id: z.int().default(() => ++count) }).optional());
  const idOf = async () => (await state.parse({ params: "x={}" })).state.x.id;
  expect(await idOf()).toBeLessThan(await idOf());
});
