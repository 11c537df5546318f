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
  ["a property's check", z.string().check(z.property("length", z.int().refine(reject))), "a"],
  ["an overwrite", z.string().overwrite(reject), "a"],
  ["a catch", z.string().min(2).catch(reject), "a"],
  ...(z.stringFormat
    ? [
        ["a format", z.stringFormat("code", reject), "a"],
        ["a format as a check", z.string().check(z.stringFormat("code", reject)), "a"],
        [
          "an async format in JSON",
          z.object({ a: z.stringFormat("code", async () => reject()) }),
          '{"a":""}',
        ],
      ]
    : []),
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

test("a custom format and a migration that reject are problems", async () => {
  const format = { read: reject, write: String };
  const state = single(z.string().default(""), { fields: { x: { format } }, migrate: reject });
  const { problems } = await state.parse({ cookie: "cm-single=e30=", params: "x=a" });
  expect(problems).toMatchObject([{ source: "cookie" }, { field: "x" }]);
});

test.for([undefined, "x.*"])("a partial record takes some of its keys, as %s", async (param) => {
  for (const keys of [z.enum(["a", "b"]), z.enum(["a", "b"]).refine(Boolean)]) {
    const state = single(z.partialRecord(keys, z.int()).default({}), { fields: { x: { param } } });
    const view = await state.parse({ params: 'x={"a":1}&x.a=1' });
    expect([view.state.x, view.problems]).toEqual([{ a: 1 }, []]);
    expect((await state.parse({ params: 'x={"c":1}&x.c=1' })).problems).toHaveLength(1);
  }
});

test("an overwrite of the object has its say", async () => {
  const number = z.int().default(0);
  const range = z
    .object({ from: number, to: number })
    .overwrite(({ from, to }) => ({ from, to: Math.max(from, to) }));
  const view = await defineState("range", range).parse({ params: "from=5&to=3" });
  expect([view.state, view.problems]).toEqual([{ from: 5, to: 5 }, []]);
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
