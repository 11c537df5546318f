import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { request, SECRET } from "../../test/browser.js";
import frozen from "../../test/frozen.json";
import { defineCookie } from "../cookies/public.js";
import { defineState } from "./index.js";
import { definePair } from "./testing/period.js";

// Visitors hold cookies and links in these formats. Add samples; never change or remove one.

beforeEach(() => vi.setSystemTime("2026-12-21T00:00:30Z"));
afterEach(() => vi.useRealTimers());

const schema = z.object({
  q: z.string().default(""),
  id: z.bigint().default(0n),
  since: z.date().optional(),
  tags: z.array(z.string()).default([]),
});
const state = { q: "Kraków", id: 2n ** 63n, since: new Date(0), tags: ["a", "b, c"] };
const query =
  "?id=9223372036854775808&q=Krak%C3%B3w&since=1970-01-01T00%3A00%3A00.000Z&tags=a&tags=b%2C+c";

describe.for([
  ["plain", {}],
  ["signed", { secrets: [SECRET] }],
  ["encrypted", { secrets: [SECRET], encrypt: true }],
])("format 1, %s", ([form, options]) => {
  test("a view in a slot opens, in its own scope alone", async () => {
    const orders = defineState("orders", schema, { cookie: options });
    const searchIn = async (scope) =>
      (await orders.parse({ cookie: frozen.slots[form] }, { scope })).state.q;
    expect([await searchIn("north"), await searchIn("south"), await searchIn(null)]).toEqual([
      "tea ".repeat(40),
      "",
      "",
    ]);
  });

  test("a cookie of text opens", async () => {
    expect(await defineCookie("c", options).parse(frozen[form].text)).toEqual({ city: "Kraków" });
  });

  test("a cookie of bytes opens", async () => {
    const codec = { encode: (bytes) => bytes, decode: (bytes) => [...bytes] };
    expect(await defineCookie("c", { ...options, codec }).parse(frozen[form].bytes)).toEqual([
      0, 255, 7,
    ]);
  });

  test("a scoped view opens", async () => {
    const cities = defineState("cities", schema, { cookie: options });
    const view = await cities.load(request("/", frozen[form].view), { scope: "user 7" });
    expect(view).toMatchObject({ state, changed: false, problems: [] });
  });
});

test.for([{ params: query }, { cookie: `cm-cities~in=${query}` }])(
  "format 1, %o opens",
  async (input) => {
    expect((await defineState("cities", schema).parse(input)).state).toEqual(state);
  },
);

test.for([
  { params: frozen.table.link },
  { cookie: frozen.table.cookie },
  { cookie: `cm-table~in=${frozen.table.link}` },
])("a table's types and formats open (%#)", async (input) => {
  const table = defineState(
    "table",
    z.object({
      filters: z.array(z.object({ id: z.bigint(), from: z.date() })).default([]),
      range: z.tuple([z.number(), z.number()]).optional(),
      size: z.union([z.literal("all"), z.int()]).default(10),
      tags: z.array(z.string()).default([]),
      sort: z.array(z.object({ id: z.string(), desc: z.boolean() })).default([]),
      since: z.date().optional(),
      page: z.int().default(0),
    }),
    {
      fields: {
        tags: { format: "comma" },
        sort: { format: "sort" },
        since: { format: "day" },
        page: { format: "index" },
      },
    },
  );
  expect((await table.parse(input)).state).toEqual({
    filters: [{ id: 2n ** 63n, from: new Date(0) }],
    range: [1, 2.5],
    size: "all",
    tags: ["a", "b, c", "%2C."],
    sort: [
      { id: "a", desc: true },
      { id: "-b", desc: false },
    ],
    since: new Date(0),
    page: 2,
  });
});

test("a prefix, a record's keys, an item's format and a default view's link open", async () => {
  const { link, cookie, defaultLink } = frozen.shop;
  const format = { read: Number, write: (item) => item.toFixed(1), each: true };
  const shop = defineState(
    "shop",
    z.object({
      filter: z.record(z.string(), z.array(z.string())).default({}),
      points: z.array(z.number()).default([]),
    }),
    { restore: "redirect", prefix: "s.", fields: { filter: { param: "f.*" }, points: { format } } },
  );
  const wanted = { filter: { "a b": ["1", "2"], c: ["3"] }, points: [1, 2] };
  for (const input of [{ params: link }, { cookie }, { cookie: `cm-shop~in=${link}` }]) {
    expect((await shop.parse(input)).state).toEqual(wanted);
  }
  expect((await shop.load(request(`/${defaultLink}`, cookie))).state).toEqual(shop.defaults);
});

test("a date's default in a link, and the count of a restore, open", async () => {
  const { link, cookie } = frozen.restore;
  const days = z.object({ day: z.iso.date().optional(), page: z.int().default(1) });
  const diary = defineState("diary", days, { restore: "redirect" });
  const view = await diary.load(request(`/${link}`, cookie), { defaults: { day: "2027-01-01" } });
  expect(view).toMatchObject({ state: { day: "2027-01-01", page: 2 }, restored: true });
});

test("the mark of a guess, and the count that asks for the default view, open", async () => {
  const pages = z.object({ page: z.int().default(1) });
  const diary = defineState("diary", pages, { restore: "redirect" });
  const memory = (await diary.toCookie({ page: 2 })).split(";")[0];
  const fromPage = { headers: { referer: "http://localhost/", "sec-fetch-dest": "empty" } };
  expect(await diary.parse({ cookie: `${memory}; ${frozen.guess.inbox}` })).toMatchObject({
    state: { page: 2 },
    problems: [],
  });
  expect(await diary.load(request("/", memory, fromPage))).toMatchObject({ state: { page: 1 } });
  expect(await diary.load(request("/", `${memory}; ${frozen.guess.cleared}`))).toMatchObject({
    state: { page: 1 },
    changed: true,
  });
});

test("an inbox that keeps the rest, and the cookie of a tab that reloads, open", async () => {
  const number = z.int().default(1);
  const schema = z.object({ page: number, size: number, theme: z.string().default("light") });
  const personal = { share: false };
  const desk = defineState("desk", schema, { fields: { size: personal, theme: personal } });
  const memory = (await desk.toCookie({ page: 2, size: 5 })).split(";")[0];
  const { inbox, reload } = frozen.tabs;
  const ask = (page, dest) =>
    desk.load(
      request("/", `${memory}; ${inbox}; ${reload}`, {
        headers: { referer: `http://localhost${page}`, "sec-fetch-dest": dest },
      }),
    );
  const aside = await ask("/", "empty");
  expect(aside.state).toEqual({ page: 3, size: 5, theme: "dark" });
  expect((await aside.headers()).has("set-cookie")).toBe(false);
  for (const view of [await ask("/", "document"), await ask("/away", "empty")])
    expect(view.state).toEqual({ page: 2, size: 5, theme: "dark" });
});

test("an inbox with the mark `hold` opens, and without `keep` it has the personal fields too", async () => {
  const schema = z.object({ page: z.int().default(1), theme: z.string().default("light") });
  const desk = defineState("desk", schema, { fields: { theme: { share: false } } });
  const memory = (await desk.toCookie({ theme: "dark" })).split(";")[0];
  const stateWith = async (inbox) => (await desk.parse({ cookie: `${memory}; ${inbox}` })).state;
  expect(await stateWith(frozen.tabs.held)).toEqual({ page: 3, theme: "light" });
  expect(await stateWith(frozen.checksums.inbox)).toEqual({ page: 3, theme: "dark" });
});

test.for(["cookie", "inbox", "plainInbox"])(
  "a child's %s with a note of its parent opens",
  async (kind) => {
    const cookie = frozen.parent[kind];
    const { orders } = definePair();
    const stateUnder = async (params) => (await orders.parse({ cookie, params })).state;
    const chosen = { q: "tea", city: "", page: 3, zoom: 1 };
    expect(await stateUnder("days=30&region=Åland")).toEqual(chosen);
    const inScope = { parent: { scope: "north" } };
    expect((await orders.parse({ cookie, params: "days=30&region=Åland" }, inScope)).state).toEqual(
      chosen,
    );
    expect(await stateUnder("days=30")).toEqual({ ...chosen, page: 1 });
    expect(await stateUnder("days=90&region=Åland")).toEqual({ ...chosen, page: 1 });
  },
);
