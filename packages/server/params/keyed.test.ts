import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { post, viewAt } from "../../../test/browser.js";
import { readField, unpackField, writeField } from "../../query/index.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState, StateError } from "../index.js";
import { single } from "../testing/cities.js";
import { inboxOf } from "../testing/hook.js";

const record = (value, param = "filter.*", options = {}) =>
  single(z.record(z.string(), value).default({}), { ...options, fields: { x: { param } } });
const lists = record(z.array(z.string()));
const read = async (definition, params) => (await definition.parse({ params })).state.x;

describe("a record whose keys are parameters", () => {
  test.for([
    [
      z.array(z.string()),
      "filter.b=1&filter.a=x&filter.b=2&filter.c=",
      { a: ["x"], b: ["1", "2"] },
    ],
    [z.string(), "filter.a=x&filter.a=y&Filter.b=1&amp;filter.C=z", { a: "x", C: "z" }],
    [z.int(), "filter.a=1+000", { a: 1000 }],
    [z.boolean(), "filter.a=on&filter.b=no", { a: true, b: false }],
    [z.date(), "filter.a=2026-03-01", { a: new Date("2026-03-01") }],
    [z.bigint(), "filter.a=18446744073709551615", { a: 2n ** 64n - 1n }],
    [z.array(z.enum(["s", "m"])), "filter.a=s,m", { a: ["s", "m"] }],
    [
      z.union([z.string(), z.array(z.string())]),
      "filter.a=x&filter.b=y&filter.b=z",
      { a: "x", b: ["y", "z"] },
    ],
  ])("is read, remembered and linked: %#", async ([value, query, expected]) => {
    const state = record(value);
    const visitor = createVisitor();
    const view = await viewAt(visitor, state, `/?${query}`);
    expect([view.state.x, view.problems]).toEqual([expected, []]);
    expect((await viewAt(visitor, state, "/")).state.x).toEqual(expected);
    expect(await read(state, state.toQueryString("", view.state))).toEqual(expected);
    const { fields, texts } = view.loaderData["cookieState:single"];
    expect(readField(unpackField(fields[0]), texts[0])).toEqual(expected);
  });

  test("has its key anywhere in the name, and reads older patterns", async () => {
    const state = record(z.string(), ["f[*]", "*_eq"]);
    expect(await read(state, "f[a]=1&b_eq=2&f[c=3")).toEqual({ a: "1", b: "2" });
    expect(state.toQueryString("?b_eq=2&own=1", { x: { a: "1" } })).toBe("?f%5Ba%5D=1&own=1");
  });

  test("is replaced as a whole by a link or a form, also by an empty one", async () => {
    const visitor = createVisitor();
    await viewAt(visitor, lists, "/?filter.a=1");
    expect((await viewAt(visitor, lists, "/?filter.b=2")).state.x).toEqual({ b: ["2"] });
    expect((await lists.load(post("/", "filter.c=3", visitor.cookie))).state.x).toEqual({
      c: ["3"],
    });
    expect((await viewAt(visitor, lists, lists.toQueryString("/", { x: {} }))).state.x).toEqual({});
    expect(visitor.cookie).toBe("");
  });

  test("can be emptied where its default is not, and unset where it is optional", async () => {
    const fields = { x: { param: "f.*" } };
    const values = z.record(z.string(), z.string());
    const preset = single(values.default({ a: "1" }), { fields, links: "short" });
    expect(await read(preset, preset.toQueryString("", { x: {} }))).toEqual({});
    expect(await read(single(values.optional(), { fields }), "f.a=")).toBeUndefined();
  });

  test("keeps any key as data, in links, the cookie and the inbox", async () => {
    const key = fc.oneof(
      fc.string(),
      fc.constantFrom("__proto__", "constructor", "*", "$&", "a[]"),
    );
    const entries = fc.array(
      fc.tuple(key, fc.array(fc.string({ minLength: 1 }), { minLength: 1, maxLength: 2 })),
      { maxLength: 3 },
    );
    await fc.assert(
      fc.asyncProperty(entries, async (pairs) => {
        const x = Object.fromEntries(pairs);
        const visitor = createVisitor();
        await viewAt(visitor, lists, lists.toQueryString("/", { x }));
        const view = await viewAt(visitor, lists, "/");
        const field = unpackField(view.loaderData["cookieState:single"].fields[0]);
        const serialized = { x: writeField(field, x) };
        const cookie = inboxOf(view);
        const inInbox = (await lists.parse({ cookie })).state.x;
        for (const found of [view.state.x, readField(field, serialized.x), inInbox]) {
          expect(new Map(Object.entries(found))).toEqual(new Map(pairs));
          expect(Object.getPrototypeOf(found)).toBe(Object.prototype);
        }
      }),
    );
  });

  test("checks `__proto__` like any key", async () => {
    const view = await record(z.string().max(1)).parse({ params: "filter.__proto__=long" });
    expect([view.state.x, view.problems.length]).toEqual([{}, 1]);
  });

  test("has its default and a problem past 100 keys", async () => {
    const query = (count) => Array.from({ length: count }, (_, key) => `filter.${key}=1`).join("&");
    expect(Object.keys(await read(lists, query(100)))).toHaveLength(100);
    expect(await lists.parse({ params: query(101) })).toMatchObject({
      state: { x: {} },
      problems: [{ field: "x", message: 'Parameter "filter.*" has over 100 keys.' }],
    });
  });

  test.for([
    ["a bare star", () => record(z.string(), "*"), /some text beside it/],
    ["two stars", () => record(z.string(), "a*b*"), /needs one `\*`/],
    [
      "a text",
      () => single(z.string().default(""), { fields: { x: { param: "a*" } } }),
      /z\.record/,
    ],
    ["objects as values", () => record(z.object({ a: z.string() })), /Use scalars/],
    [
      "another field's parameter",
      () =>
        defineState(
          "s",
          z.object({
            f_q: z.string().default(""),
            f: z.record(z.string(), z.string()).default({}),
          }),
          { fields: { f: { param: "f_*" } } },
        ),
      /both have the param "f_q"/,
    ],
  ])("refuses %s", ([, define, message]) => {
    expect(define).toThrow(StateError);
    expect(define).toThrow(message);
  });
});

test.for([
  ["filter[*]", "filter[tag][]=a&filter[tag][]=b"],
  ["filter[*]", "filter[tag][1]=b&filter[tag][0]=a"],
  ["filter.*", "filter.tag[]=a&filter.tag[]=b"],
])("with %s, a list's brackets in %s are no part of the key", async ([param, params]) => {
  const list = record(z.array(z.string()), param);
  expect(await read(list, params)).toEqual({ tag: ["a", "b"] });
  const x = { "tag[]": ["a"], "tag][": ["b"], "n][0": ["c"] };
  expect(await read(list, list.toQueryString("", { x }))).toEqual(x);
});
