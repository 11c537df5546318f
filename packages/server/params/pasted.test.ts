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

const NUMBER_LISTS = [
  [z.int(), Number],
  [z.number(), Number],
  [z.coerce.number(), Number],
  [z.bigint(), BigInt],
  [z.literal([204, 317, 450]), Number],
  [z.union([z.literal("not set"), z.int()]), Number],
];

test.for([
  "204\n317\n450\n",
  "204\r\n317\r\n450\r\n",
  "204\t317\t450",
  "204 317 450",
  " 204,  317 450 ",
  "204,\n317,\n450,\n",
  "204\u3000317\u2028450",
  "\u202d204\u202c\n\n\u202d317\u202c\t450\u200b",
])("white space separates the items of every list of numbers: %j", async (text) => {
  for (const [item, convert] of NUMBER_LISTS) {
    const wanted = [204, 317, 450].map(convert);
    for (const format of [undefined, "comma"]) {
      const state = single(z.array(item).default([]), { fields: { x: { format } } });
      const view = await state.parse({ params: new URLSearchParams({ x: text }) });
      expect([view.state.x, view.problems]).toEqual([wanted, []]);
    }
    const record = single(z.record(z.string(), z.array(item)).default({}), {
      fields: { x: { param: "x.*" } },
    });
    const view = await record.parse({ params: new URLSearchParams({ "x.a": text }) });
    expect([view.state.x, view.problems]).toEqual([{ a: wanted }, []]);
  }
});

const day = new Date("2026-03-25");
const afternoon = new Date("2026-03-25T14:30:00Z");

test.for([
  [z.array(z.int()), "1\u00a0234\n5\u202f678", [1234, 5678]],
  [z.array(z.union([z.literal("not set"), z.int()])), "not set\n4", ["not set", 4]],
  [z.array(z.enum(["New York", "Oslo"])), "New York\r\noslo\r\n", ["New York", "Oslo"]],
  [z.array(z.enum(["a\tb", "a", "b"])), "a\tb", ["a\tb"]],
  [z.array(z.date()), "25 March 2026\n2026-03-25 14:30", [day, afternoon]],
  [z.array(z.boolean()), "TRUE\tFALSE", [true, false]],
  [z.array(z.string()), "a\nb c", ["a\nb c"]],
  [z.array(z.object({ a: z.int() })), '\u200e[\n{"a":1},\n{"a":2}]', [{ a: 1 }, { a: 2 }]],
  [z.int(), "\u202d4200\u202c", 4200],
  [z.array(z.iso.date()), "2026-03-25\r\n2026-03-26", ["2026-03-25", "2026-03-26"]],
  [z.enum(["café", "open"]), "cafe\u0301", "café"],
  [z.enum(["café", "open"]), "ｏｐｅｎ", "open"],
  [z.int(), "42\u200b\r\n", 42],
  [z.bigint(), "\ufeff4\u00ad2", 42n],
  [z.boolean(), "\u2066true\u2069", true],
  [z.enum(["open", "done"]), "\u200eOpen\u200b", "open"],
  [z.union([z.literal("all"), z.int()]), "all\u200b", "all"],
  [z.iso.date(), "\u202d2026-03-25\u202c\n", "2026-03-25"],
  [z.object({ a: z.string() }), '\u202d{"a":\u200b"👩\u200d💻"}\u202c', { a: "👩\u200d💻" }],
  [z.string(), "\u200ea\u200cb", "\u200ea\u200cb"],
  [z.number(), (-1234.5).toLocaleString("ar-EG"), -1234.5],
  [z.number(), (-1234.5).toLocaleString("he-IL"), -1234.5],
  [z.date(), day.toLocaleDateString("ar-EG", { timeZone: "UTC" }), day],
  [z.date(), day.toLocaleString("ar-EG", { timeZone: "UTC" }), day],
  [z.date(), afternoon.toLocaleString("ar-EG", { timeZone: "UTC" }), afternoon],
  [z.date(), "2026-03-25\t14:30", afternoon],
])("what a copy brings along means nothing, except in a text (%#)", async ([field, text, x]) => {
  const { state, problems } = await read(field, text);
  expect([state.x, problems]).toEqual([x, []]);
});

test.for([
  ...[z.int(), z.number(), z.bigint()].flatMap((field) =>
    ["12\t345", "12\n345", "12\r\n345\r\n"].map((text) => [field, text, /a tab or a line break/]),
  ),
  [z.array(z.int()), "1 000", /ambiguous.* 1000, or separate 1 and 000/],
  [z.array(z.int()), "1,234\n5,678", /ambiguous/],
  [z.array(z.int()), "1\n".repeat(1001), /over 1000 items/],
  [z.array(z.int()), "1\n \n".repeat(1001), /over 1000 items/],
  [z.array(z.int()), "1,,".repeat(1001), /over 1000 items/],
  [z.array(z.int()), "1 ".repeat(5000), /over 1000 items/],
])("cells that have no one meaning are a problem (%#)", async ([field, text, message]) => {
  const { state, problems } = await read(field, text);
  expect([state.x, problems]).toMatchObject([
    undefined,
    [{ message: expect.stringMatching(message) }],
  ]);
});

test.for([
  ["100,200", [100, 200], undefined],
  ["1,234.5\n-0.75", [-0.75], /ambiguous/],
  ["25,000", [], /ambiguous/],
  ["1,000,000", [1_000_000], undefined],
])('the format "comma" splits no number of %j in silence', async ([x, wanted, message]) => {
  const state = single(z.array(z.number()).default([]), { fields: { x: { format: "comma" } } });
  const view = await state.parse({ params: new URLSearchParams({ x }) });
  expect([view.state.x, view.problems[0]?.message]).toEqual([
    wanted,
    message && expect.stringMatching(message),
  ]);
});

test("a pasted column loses only its heading", async () => {
  expect(await read(z.array(z.int()), "id\n204\n317\n")).toMatchObject({
    state: { x: [204, 317] },
    problems: [{ message: expect.stringContaining('without "id"') }],
  });
});

test.for([
  "2026-03-25T00:00:00+02:00",
  "2026-03-25T23:30:00-08:00",
  "2026-03-25T00:00:00 02:00",
  "Wed Mar 25 2026 00:00:00 GMT+0200 (Eastern European Standard Time)",
])('the format "day" reads the day that %s names', async (x) => {
  const state = single(z.date().optional(), { fields: { x: { format: "day" } } });
  expect((await state.parse({ params: new URLSearchParams({ x }) })).state.x).toEqual(day);
});
