import { describe, expect, test } from "vitest";
import { z } from "zod";
import { pairOf, plain, post, SECRET, viewAt } from "../../../test/browser.js";
import { readField } from "../../query/index.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState, StateError } from "../index.js";
import { single } from "../testing/cities.js";
import { inBrowser, inboxOf } from "../testing/hook.js";

const day = new Date("2026-03-01");
const sorting = z.array(z.object({ id: z.string(), desc: z.boolean() })).default([]);
const range = {
  read: (text) => z.tuple([z.coerce.number(), z.coerce.number()]).parse(text.split("..")),
  write: (value) => value.join(".."),
};
const pair = z.tuple([z.number(), z.number().max(100)]).optional();
const read = async (field, params, format) =>
  single(field, { fields: { x: { format } } }).parse({ params });

describe.for([{}, { secrets: [SECRET], encrypt: true }])("with the cookie %o", (cookie) => {
  test.for([
    [z.array(z.object({ id: z.string(), value: z.unknown() })), [{ id: "a", value: [1, "&"] }]],
    [z.tuple([z.number(), z.bigint(), z.date()]), [1, 2n ** 70n, day]],
    [z.array(z.tuple([z.array(z.int())])), [[[1]], [[]]]],
    [z.union([z.literal("any"), z.int()]), "any"],
    [z.union([z.literal("any"), z.int()]), 7],
    [z.union([z.enum(["today"]), z.date()]), day],
    [z.union([z.literal(false), z.string()]), false],
    [z.array(z.union([z.literal("all"), z.bigint()])), [2n ** 70n, "all"]],
    [z.object({ from: z.date().nullable(), note: z.string() }), { from: day, note: day.toJSON() }],
    [z.object({ note: z.string() }).catchall(z.bigint()), { note: "1", id: 1n }],
    [z.record(z.string(), z.array(z.date())), { a: [day] }],
    [z.intersection(z.object({ a: z.int() }), z.object({ b: z.bigint() })), { a: 1, b: 1n }],
    [
      z.discriminatedUnion("t", [
        z.object({ t: z.literal("a") }),
        z.object({ t: z.literal("b"), at: z.date() }),
      ]),
      { t: "b", at: day },
    ],
    [z.stringbool({ truthy: ["oui"], falsy: ["non"] }), true],
    [z.preprocess((text) => text === "yes", z.boolean()), true],
    [z.preprocess((text) => (text === "high" ? 9 : 1), z.literal([1, 9])), 9],
    [z.preprocess((text) => `${text}`.split("|"), z.array(z.string())), ["a", "b"]],
    [z.array(z.string()), ["a,b", "%2C", "100%", "-c", " "], "comma"],
    [
      sorting.unwrap(),
      [
        { id: "-a,b", desc: false },
        { id: "{", desc: false },
        { id: "-%2D", desc: true },
      ],
      "sort",
    ],
    [z.date(), day, "day"],
    [z.int(), 0, "index"],
    [pair.unwrap(), [1, 5], range],
  ])(
    "a value survives a link, a form, the cookie, the hook and the inbox (%#)",
    async ([field, x, format]) => {
      const state = single(field.optional(), { cookie, fields: { x: { format } } });
      const visitor = createVisitor();
      const link = state.toQueryString("/", { x });
      const views = [
        await viewAt(visitor, state, link),
        await viewAt(visitor, state, "/"),
        // Routers write the query again.
        await state.load(post("/", `${new URLSearchParams(link.slice(1))}`)),
      ];
      const [own] = inBrowser({ loaderData: await (await views[0].json()).json() }).fields;
      expect(readField(own, own.loaded, { x: format })).toEqual(x);
      views.push(await state.parse({ cookie: inboxOf(views[0]) }));
      for (const view of views) expect([view.state.x, view.problems]).toEqual([x, []]);
      expect(views[1].changed).toBe(false);
    },
  );
});

test.for([
  [z.array(z.string()).default([]), "comma", ["FI", "SE"], "FI,SE", "x=FI&x=SE"],
  [
    sorting,
    "sort",
    [
      { id: "population", desc: true },
      { id: "name", desc: false },
    ],
    "-population,name",
    'x={"id":"population","desc":true}&x={"id":"name","desc":false}',
  ],
  [z.date().optional(), "day", day, "2026-03-01", "x=2026-03-01T12:00:00.000Z"],
  [z.int().default(0), "index", 2, "3", "x=003"],
  [pair, range, [1, 5], "1..5", "x=01..5"],
])(
  "a format spells the link, and leaves the cookie alone (%#)",
  async ([field, format, x, text, other]) => {
    const state = single(field, { fields: { x: { format } } });
    expect(state.toQueryString("", { x })).toBe(`?x=${text}`);
    expect((await state.parse({ params: other })).state.x).toEqual(x);
    expect(await state.toCookie({ x })).toBe(await single(field).toCookie({ x }));
  },
);

test.for(["comma", "sort", "day", "index", "csv", { read: String }])(
  "the format %o does not fit a text",
  (format) => {
    expect(() => single(z.string().default(""), { fields: { x: { format } } })).toThrow(StateError);
  },
);

test.for(["x=a", "x=1..500"])("a custom format's fault is a problem (%s)", async (params) => {
  expect(await read(pair, params, range)).toMatchObject({ state: {}, problems: [{ field: "x" }] });
});

test.for([
  [z.preprocess((text) => text === "yes", z.boolean()).default(false), "yes", true],
  [z.preprocess((text) => text === "yes", z.boolean()).default(true), "on", false],
  [z.preprocess((text) => Math.min(Number(text), 100), z.int()).default(1), "500", 100],
  [
    z.preprocess((v) => (typeof v === "number" ? Math.min(v, 100) : v), z.int()).default(1),
    "500",
    100,
  ],
  [z.preprocess((text) => `${text}`.replace("k", "000"), z.coerce.number()).default(1), "5k", 5000],
  [z.preprocess((text) => (text === "a" ? text : "all"), z.string()).default(""), "evil", "all"],
  [z.array(z.preprocess((text) => Number.parseInt(text, 10), z.int())).default([]), "5px", [5]],
  [z.stringbool().default(false), "enabled", true],
  [
    z
      .string()
      .max(3)
      .default("")
      .catch((context) => context.value.slice(0, 3)),
    "abcdef",
    "abc",
  ],
  [z.array(z.object({ a: z.int() })).default([]), '[{"a":1},{"a":2}]', [{ a: 1 }, { a: 2 }]],
  [z.union([z.literal(""), z.int()]).default(5), "", ""],
])("the schema gets what its author expects (%#)", async ([field, text, x]) => {
  expect(await read(field, `x=${text}`)).toMatchObject({ state: { x }, problems: [] });
});

test("a cookie does not get past a preprocess", async () => {
  const state = single(z.preprocess((text) => Math.min(Number(text), 100), z.int()).default(1));
  expect((await state.parse({ cookie: plain("cm-single", { x: 500 }) })).state.x).toBe(100);
});

test.for([
  [
    z
      .string()
      .regex(/^[A-Z]{2}$/)
      .transform((code) => [code]),
    "FI",
  ],
  [z.string().transform((text) => `${text}!`), "a"],
  [z.preprocess((text) => Number(text) * 100, z.int()), "12"],
  [z.object({ at: z.string().transform((text) => new Date(text)) }), '{"at":"2026-03-01"}'],
  [z.success(z.string()), "a"],
  [z.object({ on: z.stringbool() }), '{"on":"yes"}'],
])("a result that a link cannot bring back names the cause (%#)", async ([field, text]) => {
  const { problems } = await read(field.optional(), `x=${text}`);
  expect(problems[0].message).toMatch(/transform.*`format`/);
});

test.for([
  [z.symbol(), /type symbol/],
  [z.void(), /type void/],
  [z.never(), /type never/],
  [z.unknown(), /type unknown/],
  [z.nan(), /type nan/],
  [z.file(), /type file/],
  [z.set(z.string()), /type set/],
  [z.instanceof(Date), /type custom/],
  [z.intersection(z.string(), z.email()), /type intersection/],
  [z.transform(String), /type transform/],
  [z.union([z.literal("all"), z.array(z.int())]), /type union/],
  [z.object({ at: z.union([z.date(), z.string()]) }), /cannot tell them apart/],
  [z.object({ ids: z.set(z.int()) }), /holds a set/],
])("a type that cannot work says why (%#)", ([field, message]) => {
  expect(() => single(field.optional())).toThrow(message);
});

test.for([
  [z.object({ id: z.bigint() }), `{"id":"${"9".repeat(101)}"}`, /100 digits/],
  [z.object({ id: z.bigint() }), '{"id":9007199254740993}', /not a bigint/],
  [z.tuple([]).rest(z.int()), `[${Array(1001).fill(1)}]`, /1000 items/],
  [z.array(z.object({})), `[${Array(1001).fill("{}")}]`, /1000 items/],
  [z.tuple([z.json()]), `${"[".repeat(40)}${"]".repeat(40)}`, /32 levels/],
])("the limits hold inside JSON (%#)", async ([field, text, message]) => {
  expect((await read(field.optional(), `x=${text}`)).problems[0].message).toMatch(message);
});

test("a bad item of a joined list is said once", async () => {
  const status = z.array(z.enum(["open", "done"])).default([]);
  const { problems } = await single(status, { fields: { x: { format: "comma" } } }).parse({
    params: "x=opne",
  });
  expect(problems[0].message.match(/has an item that/g)).toHaveLength(1);
});

test("a recursive union is refused with the reason, and works inside an object", async () => {
  const tree = z.lazy(() => z.union([z.string(), z.array(tree)]));
  for (const schema of [z.json(), tree]) {
    expect(() => single(schema.optional())).toThrow(/"x".*recursive.*z\.object/);
    const list = single(z.object({ a: schema }).optional());
    const x = { a: ["b", ["c"]] };
    expect((await list.parse({ params: list.toQueryString("", { x }) })).state).toEqual({ x });
  }
});

test.runIf(z.exactOptional)("z.exactOptional is an optional field", async () => {
  const list = single(z.exactOptional(z.int()));
  expect((await list.parse({ params: "x=3" })).state.x).toBe(3);
  expect(await list.parse({ params: "x=" })).toMatchObject({ state: {}, problems: [] });
});

test("a union of readonly or lazy objects is a field", async () => {
  const options = [z.object({ a: z.int() }).readonly(), z.lazy(() => z.object({ b: z.date() }))];
  const list = single(z.union(options).optional());
  for (const x of [{ a: 1 }, { b: new Date(0) }]) {
    expect((await list.parse({ params: list.toQueryString("", { x }) })).state).toEqual({ x });
  }
});

test("a large number inside JSON is remembered beside a bigint field", async () => {
  const inner = z.object({ size: z.number(), id: z.bigint() });
  const schema = z.object({
    id: z.bigint().optional(),
    x: inner.optional(),
    xs: z.array(inner).default([]),
  });
  const list = defineState("large", schema);
  const x = { size: -(2 ** 53), id: 2n ** 60n + 1n };
  const cookie = pairOf(await list.toCookie({ x, xs: [x] }));
  expect(await list.parse({ cookie })).toMatchObject({ state: { x, xs: [x] }, problems: [] });
});
