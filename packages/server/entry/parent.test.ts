import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { Client, pairOf, plain, post, request, SECRET, setCookies } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState, StateError } from "../index.js";
import { definePair, ordersSchema } from "../testing/period.js";

afterEach(() => vi.restoreAllMocks());

const { period, orders } = definePair();
const namesOf = (headers) => setCookies(headers).map((line) => line.split("=")[0]);
const both = (view) => ({ ...view.state, ...view.parent.state });
const jsonOf = (data) =>
  new Response(JSON.stringify(data), { headers: { "Content-Type": "application/json" } });
const argsFor = (url, browser, init) => ({
  request: request(url, browser?.cookie, init),
  params: {},
});

/** A browser that has last seen this address of the child's page. */
async function after(url, definition = orders) {
  const browser = new Client();
  await browser.visit(definition, url);
  return browser;
}

describe("a child's call opens its parent", () => {
  test("a wrap answers with the data and the cookies of both", async () => {
    const response = await orders.wrap((_args, view) => jsonOf(both(view)))(
      argsFor("/?days=30&page=2"),
    );
    const data = await response.json();
    expect(data).toMatchObject({ days: 30, page: 2, "cookieState:orders": { parent: "period" } });
    expect(data).toHaveProperty(["cookieState:period"]);
    expect(namesOf(response.headers)).toEqual(["cm-orders", "cm-period"]);
  });

  test("every response of either view has both once", async () => {
    const view = await orders.load(request("/?days=30&page=2"));
    const apart = await period.load(request("/?days=30&page=2"));
    for (const respond of [view.data, view.parent.data]) {
      for (const others of [undefined, [view.parent], [view], [apart]]) {
        const { data, init } = await respond({}, { with: others });
        expect(Object.keys(data).sort()).toEqual(["cookieState:orders", "cookieState:period"]);
        expect(namesOf(init.headers).sort()).toEqual(["cm-orders", "cm-period"]);
      }
    }
    expect(Object.keys(view.loaderData)).toHaveLength(2);
  });

  test("it may still stand in a stack with its parent, or with another child", async () => {
    const sheets = defineState("sheets", z.object({ sheet: z.int().default(1) }), {
      parent: period,
    });
    const update = (_args, view) => void view.parent.update({ days: 90 });
    for (const loader of [
      period.wrap(orders.wrap(update)),
      sheets.wrap(orders.wrap(update)),
      orders.wrap(period.wrap((_args, view) => void view.update({ days: 90 }))),
    ]) {
      const { headers } = await createVisitor().visit(loader, "/?days=30");
      expect(setCookies(headers).map(pairOf)).toEqual([plain("cm-period", { days: 90 })]);
    }
  });

  test("the parent has its own scope and defaults, and a call's are the child's", async () => {
    const pair = definePair({
      perRequest: ({ params }) => ({ scope: params.team, defaults: { days: 14 } }),
    });
    const browser = new Client();
    const visit = async (url, team, scope) => {
      const view = await pair.orders.load(
        { ...argsFor(url, browser), params: { team } },
        { scope },
      );
      browser.take(await view.headers());
      return both(view);
    };
    await visit("/?days=30&q=tea", "north", "ada");
    expect(await visit("/", "north", "bob")).toMatchObject({ days: 30, q: "" });
    expect(await visit("/", "south", "ada")).toMatchObject({ days: 14, q: "tea" });

    const { cookie } = browser;
    const parsed = await pair.orders.parse(
      { cookie },
      { scope: "ada", parent: { scope: "north" } },
    );
    expect(both(parsed)).toMatchObject({ days: 30, q: "tea" });
    await expect(pair.orders.parse({ cookie }, { scope: "ada" })).rejects.toThrow(
      /{ parent: { scope/,
    );
    await expect(pair.orders.parse({}, { parent: "north" })).rejects.toThrow(/`parent` for parse/);
    await expect(pair.orders.parse({}, { parent: { scope: {} } })).rejects.toThrow(
      /`scope`.*"period"/,
    );
  });

  test("the parent's options do not stand in for the child's own", async () => {
    const pair = definePair({}, { perRequest: () => ({ scope: "ada" }) });
    await expect(pair.orders.parse({ cookie: "a=b" }, { parent: {} })).rejects.toThrow(StateError);
  });

  test("`remember: false` holds for both, and `true` does not overrule the parent", async () => {
    const load = async (child, remember) =>
      namesOf(await (await child.load(argsFor("/?days=30&page=2"), { remember })).headers());
    expect(await load(orders, false)).toEqual([]);
    const pair = definePair({ perRequest: () => ({ remember: false }) });
    expect(await load(pair.orders, true)).toEqual(["cm-orders"]);
  });

  test("a failed inner handler stores neither", async () => {
    const other = defineState("beside", z.object({ n: z.int().default(0) }));
    const inner = orders.wrap(() => Promise.reject(new Error()));
    const loader = other.wrap((args) => inner(args).catch(() => ({})));
    expect(namesOf((await createVisitor().visit(loader, "/?days=30&page=2&n=1")).headers)).toEqual([
      "cm-beside",
    ]);
  });
});

describe("a change of the parent in the same request", () => {
  test("`update` resets the dependent fields, and the redirect has both states", async () => {
    const view = await orders.load(request("/orders?q=tea&page=3&zoom=4&city=Turku"));
    view.parent.update({ days: 7 });
    expect(view.state.page).toBe(3);
    view.parent.update({ days: 30 });
    expect(view.state).toEqual({ q: "tea", city: "Turku", page: 1, zoom: 1 });
    for (const own of [view, view.parent])
      expect((await own.redirect()).headers.get("Location")).toBe(
        "/orders?city=Turku&days=30&q=tea",
      );
  });

  test("a field that is set again after `update` is noted under the new value", async () => {
    const browser = await after("/?days=30&page=3");
    const view = await orders.load(request("/", browser.cookie));
    view.parent.update({ days: 90 });
    view.update({ page: 3 });
    browser.take(await view.headers());
    expect(both(await browser.visit(orders, "/"))).toMatchObject({ days: 90, page: 3 });
  });

  test("a posted form resets those that it does not name", async () => {
    const load = async (body) => both(await orders.load(post("/?days=7&page=3&zoom=4", body)));
    expect(await load("days=30")).toMatchObject({ days: 30, page: 1, zoom: 1 });
    expect(await load("days=30&page=2")).toMatchObject({ days: 30, page: 2, zoom: 1 });
    expect(await load("days=7")).toMatchObject({ days: 7, page: 3, zoom: 4 });
  });

  test("an action stores the parent only if it updates it", async () => {
    const act = async (handler) => orders.wrap(handler)({ request: post("/?days=30&page=2", "") });
    expect(await act(() => null)).toBe(null);
    const { headers } = await act((_args, view) => view.update({ page: 3 }) ?? new Response());
    expect(namesOf(headers)).toEqual(["cm-orders"]);
  });
});

describe("a change of the parent on another page", () => {
  const CHOSEN = "/?days=30&q=tea&city=Turku&page=3&zoom=4";

  test.for([
    ["days=30", { q: "tea", city: "Turku", page: 3, zoom: 4 }],
    ["days=7", { q: "tea", city: "Turku", page: 1, zoom: 1 }],
    ["days=30&region=south", { q: "tea", city: "", page: 1, zoom: 4 }],
    ["days=30&chart=pie", { q: "tea", city: "Turku", page: 3, zoom: 1 }],
  ])("to %s restores %j", async ([query, state]) => {
    const browser = await after(CHOSEN);
    await browser.visit(period, `/?${query}`);
    expect((await browser.visit(orders, "/")).state).toEqual(state);
    expect((await browser.visit(orders, "/")).state).toEqual(state);
    expect(browser.lines).toEqual([]);
  });

  test("one reset causes another", async () => {
    const fields = { city: { resetOn: ["period.region"] }, page: { resetOn: ["city"] } };
    const pair = definePair({}, { fields });
    for (const [city, page] of [
      ["Turku", 1],
      ["", 3],
    ]) {
      const browser = await after(`/?city=${city}&page=3`, pair.orders);
      expect((await browser.visit(pair.orders, "/?region=south")).state.page).toBe(page);
    }
  });

  test("an address that spells the field wins, and is noted anew", async () => {
    const browser = await after("/?days=30&page=3");
    await browser.visit(period, "/?days=90");
    expect(both(await browser.visit(orders, "/?page=3"))).toMatchObject({ days: 90, page: 3 });
    expect((await browser.visit(orders, "/")).state.page).toBe(3);
    expect((await browser.visit(orders, "/?days=30")).state.page).toBe(1);
  });

  test("a cookie without a note keeps its values, and gets one", async () => {
    const browser = await after("/?days=30", period);
    browser.take(new Headers({ "Set-Cookie": await orders.toCookie({ page: 3 }) }));
    expect((await browser.visit(orders, "/")).state.page).toBe(3);
    expect((await browser.visit(orders, "/?days=7")).state.page).toBe(1);
  });

  test("a view without a dependent field has no note", async () => {
    expect((await after("/?days=30&q=tea")).cookie).toContain(
      `${plain("cm-orders", { q: "tea" })};`,
    );
  });

  test("`migrate` neither sees nor loses the note, and a renewal keeps it", async () => {
    const migrate = vi.fn(({ page }) => ({ page }));
    const pair = definePair({}, { migrate, cookie: { rolling: true } });
    const browser = await after("/?days=30&page=3", pair.orders);
    await browser.visit(pair.orders, "/");
    expect(browser.lines).toHaveLength(1);
    expect((await browser.visit(pair.orders, "/?days=7")).state.page).toBe(1);
    expect(migrate).toHaveBeenLastCalledWith({ page: 3 });
  });

  test("the note is short, and does not spell an encrypted parent's value", async () => {
    const pair = definePair({ cookie: { secrets: [SECRET], encrypt: true } });
    const browser = await after(`/?region=${"south".repeat(200)}&page=3`, pair.orders);
    expect(atob(browser.jar.get("cm-orders"))).toMatch(/^{"page":3,"":"parent!region:\w{1,7}"}$/);
  });

  test("a new day is no change, also once a picked day has become today", async () => {
    let today = "2026-03-01";
    const diary = defineState("calendar", z.object({ day: z.iso.date().optional() }), {
      perRequest: () => ({ defaults: { day: today } }),
    });
    const fields = { page: { resetOn: "*" } };
    const entries = defineState("entries", ordersSchema, { parent: diary, fields });
    for (const query of ["page=3", "page=3&day=2026-03-01", "page=3&day=2026-03-02"]) {
      today = "2026-03-01";
      const browser = await after(`/?${query}`, entries);
      for (today of ["2026-03-02", "2026-03-03"])
        expect((await browser.visit(entries, "/")).state.page, `${query} on ${today}`).toBe(3);
      expect((await browser.visit(entries, "/?day=2026-01-01")).state.page).toBe(1);
    }
  });
});

describe("the second run", () => {
  async function runTwice(browser, url, fails, child = orders) {
    vi.spyOn(console, "error").mockImplementation(() => {});
    const seen = [];
    const loader = child.wrap((_args, view) => {
      seen.push(both(view));
      if (fails(both(view))) throw new Response(null, { status: 404 });
      return jsonOf({});
    });
    const { status, headers } = await loader(argsFor(url, browser)).catch((thrown) => thrown);
    return { status, second: seen[1], runs: seen.length, stored: namesOf(headers) };
  }

  test("has the child's default view under the same parent", async () => {
    const browser = await after("/?days=30&q=gone");
    expect(await runTwice(browser, "/", ({ q }) => q === "gone")).toMatchObject({
      status: 200,
      second: { days: 30, q: "" },
      stored: [],
    });
    expect(console.error.mock.calls[0][0]).toMatch(/^The loader of "orders" threw/);
    expect(await runTwice(browser, "/", ({ days }) => days === 30)).toMatchObject({
      status: 404,
      runs: 2,
    });
  });

  test("has the parent's default view if nothing of the child was restored", async () => {
    const browser = await after("/?days=30");
    const fails = ({ days }) => days === 30;
    expect(await runTwice(browser, "/", fails)).toMatchObject({ second: { days: 7 }, stored: [] });
    expect(await runTwice(browser, "/?page=2", fails)).toMatchObject({
      second: { days: 7, page: 2 },
      stored: ["cm-orders"],
    });
  });

  test("does not store what the parent's default view has reset", async () => {
    const pair = definePair({}, { links: "full" });
    const browser = await after("/?days=30&page=3", pair.orders);
    expect(await runTwice(browser, "/?q=", ({ days }) => days === 30, pair.orders)).toMatchObject({
      second: { days: 7, page: 1 },
      stored: [],
    });
  });
});

describe("view.link", () => {
  test("has both states, and this page's other parameters only without a base", async () => {
    const view = await orders.load(request("/orders?own=1&days=30&q=tea&page=3&index&_routes=a"));
    expect(view.link()).toBe("?days=30&own=1&page=3&q=tea");
    expect(view.link({ q: "milk" }, "/all?format=csv#top")).toBe(
      "/all?days=30&format=csv&q=milk#top",
    );
    expect(view.parent.link({ days: 90 })).toBe("?days=90&own=1&q=tea");
    expect(view.parent.link({}, "/invoices")).toBe("/invoices?days=30");
    expect(orders.toQueryString("/orders", view.state)).toBe("/orders?page=3&q=tea");
    view.update({ q: "coffee" });
    expect([view.link(), view.parent.link()]).toEqual(Array(2).fill("?days=30&own=1&q=coffee"));
  });

  test("keeps a date moving, and writes a personal field only if the patch names it", async () => {
    const schema = z.object({ day: z.iso.date().optional(), theme: z.string().default("light") });
    const diary = defineState("dated", schema, { fields: { theme: { share: false } } });
    const { link } = await diary.parse(
      { params: "theme=dark" },
      { defaults: { day: "2026-03-01" } },
    );
    expect([link(), link({ theme: "dark" }, "/")]).toEqual([
      "?day=default",
      "/?day=default&theme=dark",
    ]);
  });
});

describe.for([
  ["redirect", "redirect"],
  ["redirect", "render"],
  ["render", "redirect"],
  ["redirect-always", "redirect-always"],
  ["redirect-always", "render"],
  ["render", "redirect-always"],
])("a parent with %s above a child with %s", ([ofParent, ofChild]) => {
  const pair = definePair({ restore: ofParent }, { restore: ofChild });

  test("one redirect restores both, without an outdated field", async () => {
    const browser = await after("/?days=30&q=tea&page=3", pair.orders);
    await browser.visit(pair.period, "/?days=90");
    const { headers } = await browser.visit(pair.orders, "/orders?own=1").catch((thrown) => thrown);
    browser.take(headers);
    expect(headers.get("Location")).toBe("/orders?days=90&own=1&q=tea");
    const view = await browser.visit(pair.orders, headers.get("Location"));
    expect([view.restored, view.parent.restored]).toEqual([true, true]);
    expect([...browser.jar.keys()].sort()).toEqual(["cm-orders", "cm-period"]);
  });

  test("a loop ends, and the memory stays", async () => {
    const browser = await after("/?days=30&q=tea&page=3", pair.orders);
    const before = browser.cookie;
    const visit = () => browser.visit(pair.orders, "/orders").catch((thrown) => thrown);
    for (let turn = 0; turn < 3; turn++) browser.take((await visit()).headers);
    expect(await visit()).toHaveProperty("state.page", 1);
    expect(browser.cookie).toBe(before);
  });
});
