import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineState } from "../index.js";
import { defineCities, single } from "../testing/cities.js";

afterEach(() => vi.unstubAllEnvs());

const cities = defineCities({ links: "short" });
const read = (field, x) => single(field.optional()).parse({ params: new URLSearchParams({ x }) });

test.for([
  ["q=oslo&amp;page=2", { q: "oslo", page: 2 }],
  ["q=oslo&amp;amp;page=2", { q: "oslo", page: 2 }],
  ["countries=FI&amp;countries=SE", { countries: ["FI", "SE"] }],
  ["Page=2", { page: 2 }],
  ["PAGE=3&page=2&amp;page=4", { page: 2 }],
  ["countries[1]=SE&countries[0]=FI", { countries: ["FI", "SE"] }],
])("?%s is read, and replaced in a link", async ([params, state]) => {
  expect(await cities.parse({ params })).toMatchObject({ state, problems: [] });
  expect(cities.toQueryString(`?${params}&utm=1`, { page: 9 })).toBe("?page=9&utm=1");
});

test("two fields that differ in case keep their own parameters", async () => {
  const both = defineState("both", z.object({ a: z.int().default(0), A: z.int().default(0) }));
  expect((await both.parse({ params: "A=1" })).state).toEqual({ a: 0, A: 1 });
});

test.for([
  ...["1,234.5", "1.234,5", "1 234,5", "1\u202f234.5", "1’234.5", "1234,5", "１２３４．５"].map(
    (text) => [z.number(), text, 1234.5],
  ),
  [z.number(), "0,750", 0.75],
  [z.number(), "−5", -5],
  ...["1,234,567", "1.234.567", "12,34,567"].map((text) => [z.int(), text, 1234567]),
  [z.bigint(), "9 007 199 254 740 993", 9007199254740993n],
  [z.array(z.int()), "10,20", [10, 20]],
  [z.array(z.number()), "1.5, 2.5", [1.5, 2.5]],
  [z.array(z.int()), "1,000,000", [1_000_000]],
  [z.array(z.literal([100, 200])), "100,200", [100, 200]],
  [z.array(z.enum(["town", "city"])), "town,City", ["town", "city"]],
  [z.array(z.enum(["a,b", "a", "b"])), "a,b", ["a,b"]],
  [z.array(z.string()), "a,b", ["a,b"]],
])("a typed value is read (%#)", async ([field, text, x]) => {
  expect(await read(field, text)).toMatchObject({ state: { x }, problems: [] });
});

test.for([
  ..."2026/12/25|2026.12.25.|25.12.2026|12/25/2026|25-12-2026|25. 12. 2026|25 December 2026|Dec. 25th, 2026|25-DEC-2026|25Dec2026|Friday, the 25th of December 2026|2026年12月25日|２０２６－１２－２５"
    .split("|")
    .map((text) => [text, "2026-12-25T00:00Z"]),
  ["2026-3-1", "2026-03-01T00:00Z"],
  ["1/1/2026", "2026-01-01T00:00Z"],
  ["1 August 2026", "2026-08-01T00:00Z"],
  ["12/25/2026, 12:30:00 AM", "2026-12-25T00:30Z"],
  ["25 Dec 2026 at 3pm", "2026-12-25T15:00Z"],
  ["Fri, 25 Dec 2026 10:00:00 GMT", "2026-12-25T10:00Z"],
  ["Fri Dec 25 2026 12:00:00 GMT+0200 (Eastern European Standard Time)", "2026-12-25T10:00Z"],
])("%s is read in any time zone", async ([text, iso]) => {
  vi.stubEnv("TZ", "Pacific/Auckland");
  expect(await read(z.date(), text)).toMatchObject({ state: { x: new Date(iso) }, problems: [] });
});

test.for([
  [z.number(), "1,234", /1234 or 1\.234/],
  [z.array(z.int()), "1,234", /1234.*1 and 234/],
  [z.array(z.int()), "1,234,567", /1234567.*1 and 234 and 567/],
  [z.array(z.number()), "1,5", /1\.5.*1 and 5/],
  [z.date(), "1/2/2026", /2026-02-01 or 2026-01-02/],
  [z.date(), "25.12.26", /two digits/],
  [z.date(), "1 March 26", /two digits/],
  [z.date(), "31/4/2026", /does not exist/],
  [z.date(), "Monday 25 December 2026", /weekday/],
  [z.date(), "25 Dec 2026 10:00 EST", /not a date/],
  ...["1,23,4", "1 23", "10²", "1,234,5", "5%"].map((text) => [z.number(), text, /not a number/]),
])("two meanings, or none, are a problem (%#)", async ([field, text, message]) => {
  expect((await read(field, text)).problems[0].message).toMatch(message);
});

test("a link does not end in a dot", async () => {
  const link = cities.toQueryString("/cities", { q: "Washington D.C." });
  expect(link).toBe("/cities?q=Washington+D.C%2E");
  expect((await cities.parse({ params: link.slice(7) })).state.q).toBe("Washington D.C.");
});

test("a number is read in the digits of every script", async () => {
  const state = single(z.number().default(0));
  const scripts = Intl.supportedValuesOf("numberingSystem")
    .map((numberingSystem) => new Intl.NumberFormat("en", { numberingSystem, useGrouping: false }))
    .map((format) => format.format(1_234_567_890))
    .filter((text) => /^\p{Nd}+$/u.test(text));
  expect(scripts.length).toBeGreaterThan(50);
  for (const text of scripts)
    expect((await state.parse({ params: `x=${text}` })).state.x, text).toBe(1_234_567_890);
});

test.for([
  [z.int(), "۲۵۰", 250],
  [z.int(), "٢٥٠", 250],
  [z.bigint(), "२५०", 250n],
  [z.number(), "١٬٢٣٤٫٥", 1234.5],
  [z.date(), "२०२६-०३-०१", new Date("2026-03-01")],
  [z.array(z.int()), "१,२", [1, 2]],
  [z.array(z.int()), "१,२३४", undefined],
  [z.int(), "²", undefined],
])("in other digits, %# is read as in ASCII", async ([schema, text, value]) => {
  const view = await single(schema.optional()).parse({ params: `x=${text}` });
  expect([view.state.x, view.problems.length]).toEqual([value, value ? 0 : 1]);
});

test.for([z.int(), z.number()])("a number in JSON is not rounded in silence (%#)", async (id) => {
  const state = single(z.object({ id, text: z.string().optional() }).optional());
  const read = (json) => state.parse({ params: `x=${json}` });
  for (const sign of ["", "-"]) {
    const { state, problems } = await read(`{"id":${sign}1187654321098765433}`);
    expect(state).toEqual({});
    expect(problems).toMatchObject([{ message: expect.stringContaining("to be held exactly") }]);
  }
  const exact = { id: 9_007_199_254_740_991, text: "1187654321098765433" };
  expect((await read(JSON.stringify(exact))).state.x).toEqual(exact);
});
