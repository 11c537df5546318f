import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { defineState } from "../../server/index.js";
import { StoreTab } from "../testing/tab.js";

const list = defineState(
  "list",
  z.object({
    q: z.string().trim().default(""),
    page: z.int().min(1).default(1),
    tab: z.string().default("a"),
    theme: z.string().default("light"),
  }),
  {
    links: "short",
    fields: {
      page: { resetOn: ["q"] },
      tab: { shallow: true },
      theme: { share: false, shallow: true },
    },
  },
);
const open = (url, jar) => new StoreTab(list, jar).open(url);

describe("a set", () => {
  test("shows at once, navigates when it is due, and ends with the loader's data", async () => {
    const tab = await open("/list?page=3&utm=1");
    tab.set({ q: "a " }, { debounce: 200 });
    expect(tab.shown).toContain("q=a+&page=1");
    tab.wait(199);
    expect(tab.navigations).toEqual([]);
    tab.wait(1);
    expect(tab.navigations).toEqual(["/list?q=a+&utm=1"]);
    await tab.finish();
    expect([tab.address, tab.writes, tab.store.valuesOn()]).toEqual(["/list?q=a&utm=1", [], []]);
  });

  test("that is shallow writes the address and the inbox", async () => {
    const tab = await open("/list?page=3");
    tab.set({ tab: "b" });
    tab.wait();
    expect([tab.address, tab.entries, tab.navigations]).toEqual(["/list?page=3&tab=b", 2, []]);
    expect(tab.writes).toEqual(["cm-list~in=?page=3&tab=b&=keep"]);
  });

  test("that replaces keeps the history entry of an unfinished one that adds", async () => {
    const tab = await open("/list");
    tab.set({ page: 2 });
    tab.wait();
    tab.set({ page: 3 }, { replace: true });
    tab.wait(400);
    expect(tab.navigations).toEqual(["/list?page=2", "/list?page=3"]);
  });

  test("of a drag adds no entry when the drag's first navigation ends while it is queued", async () => {
    const tab = await open("/list");
    tab.browser.drag = "a press";
    tab.set({ page: 2 });
    tab.wait();
    for (const page of [3, 4]) tab.set({ page });
    await tab.finish();
    tab.wait(400);
    expect(tab.navigations).toEqual(["/list?page=2", "replace /list?page=4"]);
  });

  test("with `shallow: false` loads a value that an earlier one applied shallowly, once", async () => {
    const tab = await open("/list");
    tab.set({ page: 5 }, { shallow: true });
    tab.wait();
    for (const _ of [1, 2]) {
      tab.set({ page: 5 }, { shallow: false });
      tab.wait(400);
    }
    await tab.finish();
    tab.set({ page: 5 }, { shallow: false });
    tab.wait(400);
    expect([tab.navigations, tab.entries]).toEqual([["replace /list?page=5"], 2]);
  });

  test("that takes back a change on its way replaces that navigation at once", async () => {
    const tab = await open("/list?q=a");
    tab.set({ page: 2 });
    tab.wait();
    tab.set({ page: 1 }, { debounce: 200 });
    await Promise.resolve();
    expect(tab.navigations).toEqual(["/list?page=2&q=a", "replace /list?q=a"]);
    await tab.finish();
    tab.wait(1000);
    expect([tab.navigations.length, tab.store.valuesOn()]).toEqual([2, []]);
  });

  test("waits for a router that is slow to start, as with an asynchronous getContext", async () => {
    const tab = await open("/list");
    const start = vi.spyOn(tab, "go").mockImplementation(() => {});
    tab.type({ q: "a" });
    tab.wait();
    tab.update({});
    await Promise.resolve();
    tab.type({ q: "ab" });
    tab.wait(400);
    expect([tab.shown.split("&")[0], tab.navigations]).toEqual(["q=ab", ["/list?q=a"]]);
    start.mockRestore();
    tab.go("/list?q=a");
    await tab.finish();
    tab.wait(400);
    expect(tab.navigations).toEqual(["/list?q=a", "replace /list?q=ab"]);
  });

  test("ends if a blocker refuses it", async () => {
    const tab = await open("/list");
    tab.blocked = true;
    tab.set({ page: 2 });
    tab.wait();
    await Promise.resolve();
    expect(tab.shown).toContain("page=1");
  });

  test("of a slider stays under 100 history writes in 30 seconds", async () => {
    const tab = await open("/list");
    for (let step = 0; step < 3000; step++) {
      tab.set({ tab: `${step}` });
      tab.wait(10);
    }
    expect(tab.entries).toBeGreaterThan(70);
    expect(tab.entries).toBeLessThan(100);
  });
});

describe("beside the app's navigation", () => {
  test.for(["before", "after"])(
    "a set %s it is remembered, and does not navigate",
    async (when) => {
      const tab = await open("/list");
      if (when === "after") tab.go("/away");
      tab.set({ page: 2 });
      if (when === "before") tab.go("/away");
      tab.wait(1000);
      await tab.finish();
      tab.wait(1000);
      expect(tab.navigations).toEqual([]);
      expect(await tab.remembered()).toMatchObject({ page: 2 });
    },
  );

  test("a later set joins its history entry", async () => {
    const tab = await open("/list");
    tab.go("/list?q=a");
    tab.set({ page: 2 });
    await tab.finish();
    tab.wait();
    expect(tab.navigations).toEqual(["replace /list?page=2&q=a"]);
  });

  test("a set that changes nothing does not undo it", async () => {
    const tab = await open("/list");
    tab.go("/list?page=2");
    tab.set({ page: 1 });
    await tab.finish();
    tab.wait(1000);
    expect([tab.address, tab.navigations]).toEqual(["/list?page=2", []]);
  });

  test("an address that names another value wins over an earlier set", async () => {
    const tab = await open("/list");
    tab.set({ page: 2 });
    tab.go("/list?page=3");
    await tab.finish();
    expect(tab.shown).toContain("page=3");
  });

  test("a child route with the router's old query gets a queued text", async () => {
    const tab = await open("/list?page=2");
    tab.set({ q: "tam" }, { debounce: 200 });
    tab.go("/list/row?page=2");
    await tab.finish();
    tab.wait();
    expect(tab.navigations).toEqual(["replace /list/row?q=tam"]);
  });

  test.for([
    ["/list/row?tab=c", "/list?tab=c", undefined, "tab=b"],
    ["/list/row?tab=c", "/list?tab=c", { _isRedirect: true }, "tab=b"],
    ["/list/row?tab=c", "/list?tab=d", { _isRedirect: true }, "tab=d"],
    ["/list/row", "/list", undefined, "tab=b"],
    ["/list/row", "/list", { _isRedirect: true }, "tab=a"],
  ])("after a shallow change on %s, a form that ends on %s (%j) shows %s", async (row) => {
    const [from, to, state, shown] = row;
    const schema = z.object({ tab: z.string().default("a") });
    const fields = { tab: { shallow: true, key: false } };
    const tab = await new StoreTab(defineState("panel", schema, { fields })).open(from);
    tab.set({ tab: "b" });
    tab.wait();
    tab.go(to, { formMethod: "POST" });
    tab.router.state.navigation.location.state = state;
    await tab.finish();
    expect(tab.shown).toBe(shown);
  });

  test("Back wins over a queued value", async () => {
    const tab = await open("/list/row?page=2");
    tab.set({ q: "tam" }, { debounce: 200 });
    tab.go("/list?page=2", { traversed: true });
    await tab.finish();
    expect(tab.shown).toContain("q=&page=2");
    expect(await tab.remembered()).toMatchObject({ q: "", page: 2 });
  });

  test("an action that clears the memory is not undone", async () => {
    const tab = await open("/list?page=2");
    tab.set({ theme: "dark" });
    tab.wait();
    tab.set({ q: "secret" }, { debounce: 200 });
    tab.go("/list", { formMethod: "POST" });
    tab.jar.clear();
    await tab.finish();
    tab.wait(1000);
    expect([tab.shown, tab.cookie]).toEqual(["q=&page=1&tab=a&theme=light", ""]);
  });
});

test("a typed text outlasts loader data, and ends on blur", async () => {
  const tab = await open("/list");
  tab.type({ q: "san " });
  tab.wait();
  await tab.finish();
  await tab.finish();
  expect([tab.shown.split("&")[0], tab.address]).toEqual(["q=san+", "/list?q=san"]);
  tab.focus = undefined;
  tab.events.onBlur();
  expect(tab.shown.split("&")[0]).toBe("q=san");
});

describe("a history entry", () => {
  async function typeAndLoad(tab, q) {
    tab.type({ q });
    tab.wait(400);
    await tab.finish();
  }

  test("is made once for what is typed from focus to blur", async () => {
    const tab = await open("/list");
    for (const q of ["t", "te"]) await typeAndLoad(tab, q);
    tab.browser.focus = {};
    await typeAndLoad(tab, "tea");
    expect(tab.navigations).toEqual(["/list?q=t", "replace /list?q=te", "/list?q=tea"]);
  });

  test("is made again after Back, or after another change", async () => {
    const tab = await open("/list");
    await typeAndLoad(tab, "a");
    tab.go("/list?q=", { traversed: true });
    await tab.finish();
    await typeAndLoad(tab, "b");
    tab.set({ tab: "b" });
    tab.wait(400);
    await typeAndLoad(tab, "bc");
    expect(tab.navigations).toEqual(["/list?q=a", "/list?q=b", "/list?q=bc&tab=b"]);
  });

  test("is still owed after a letter that was taken back in time", async () => {
    const tab = await open("/list");
    for (const q of ["a", ""]) tab.type({ q });
    tab.wait(400);
    await typeAndLoad(tab, "b");
    expect(tab.navigations).toEqual(["/list?q=b"]);
  });

  test("is made once for shallow typing too", async () => {
    const tab = await open("/list");
    for (const text of ["x", "xy", "xyz"]) {
      tab.type({ tab: text });
      tab.wait(400);
    }
    expect([tab.address, tab.entries]).toEqual(["/list?tab=xyz", 2]);
  });

  test.for([
    [{ zoom: 2 }, {}, "replace /list?page=1&zoom=2"],
    [{ zoom: 2, page: 1 }, {}, "replace /list?page=1&zoom=2"],
    [{ zoom: 2, page: 2 }, {}, "/list?page=2&zoom=2"],
    [{ zoom: 2 }, { replace: false }, "/list?page=1&zoom=2"],
  ])("with a field that replaces, %j with %j makes %s", async ([patch, options, navigation]) => {
    const schema = z.object({ zoom: z.int().default(1), page: z.int().default(1) });
    const map = defineState("map", schema, { fields: { zoom: { replace: true } } });
    const tab = await new StoreTab(map).open("/list");
    tab.set(patch, options);
    tab.wait();
    expect(tab.navigations).toEqual([navigation]);
  });
});

test.for([
  [{ pin: false }, "/list?who=a%20b&preview&sig=f00"],
  [{}, "/list?who=a%20b&page=2&preview&sig=f00"],
])("with %j, %s is not rewritten", async ([options, address]) => {
  const signed = defineState("signed", z.object({ page: z.int().default(1) }), options);
  expect((await new StoreTab(signed).open(address)).address).toBe(address);
});

describe("the memory", () => {
  async function twoTabs() {
    const first = await open("/list?q=mine");
    const second = new StoreTab(list, first.jar);
    second.others = [first];
    return [first, await second.open("/list?q=other&theme=dark")];
  }

  test("is taken back when the tab is used, once, and not before", async () => {
    const [tab] = await twoTabs();
    expect(tab.writes).toEqual([]);
    tab.events.onPress();
    tab.events.onPress();
    expect(tab.writes).toEqual(["cm-list~in=?q=mine&=keep"]);
    expect(await tab.remembered()).toMatchObject({ q: "mine", theme: "dark" });
  });

  test("is taken back before a request leaves", async () => {
    const [tab] = await twoTabs();
    tab.go("/list/row");
    await tab.finish();
    expect(tab.address).toBe("/list/row?q=mine");
  });

  test("is not taken from this tab's own action", async () => {
    const tab = await open("/list?q=mine");
    tab.go("/list", { formMethod: "POST" });
    await tab.runLoader("?page=7");
    tab.events.onMessage({ id: tab.loaded.id, texts: {}, settings: {}, usedAt: Date.now() });
    tab.events.onPress();
    await tab.finish();
    expect([tab.address, await tab.remembered()]).toMatchObject([
      "/list?page=7",
      { q: "", page: 7 },
    ]);
  });

  test("stays the other tab's through a reload that nobody asked for", async () => {
    const [tab, other] = await twoTabs();
    tab.others = [other];
    tab.update({ revalidation: "loading" });
    await tab.finish();
    expect([tab.address, await tab.remembered()]).toMatchObject(["/list?q=mine", { q: "other" }]);
    other.events.onPress();
    expect([tab.writes, other.writes]).toEqual([
      ["cm-list~in~tab=?q=mine&=keep", "cm-list~in~tab="],
      [],
    ]);
  });

  test("is left alone by a page that returns from the back/forward cache, until it is used", async () => {
    const tab = await open("/list?q=mine");
    tab.jar.clear();
    tab.events.onReturn();
    tab.update({ revalidation: "loading" });
    await tab.finish();
    expect([tab.address, tab.cookie]).toEqual(["/list?q=mine", ""]);
    tab.events.onPress();
    expect(await tab.remembered()).toMatchObject({ q: "mine" });
  });

  test("gets a personal setting once, and not again with a later view", async () => {
    const tab = await open("/list");
    tab.set({ theme: "dark" });
    tab.wait();
    await tab.runLoader("?theme=blue");
    tab.set({ tab: "b" });
    tab.wait(400);
    expect(await tab.remembered()).toMatchObject({ tab: "b", theme: "blue" });
  });

  test("keeps a personal setting that another tab changed while this one's answer was on its way", async () => {
    const tab = await open("/list?q=mine");
    tab.go("/list?q=slow");
    const answer = await list.parse({ cookie: tab.cookie, params: "q=slow" });
    const other = new StoreTab(list, tab.jar);
    other.others = [tab];
    await other.open("/list?theme=dark");
    const [, name, value] = /^(.+?)=([^;]*)/.exec((await answer.headers()).get("set-cookie"));
    tab.jar.set(name, value);
    await tab.finish(answer.loaderData);
    expect(await tab.remembered()).toMatchObject({ q: "slow", theme: "dark" });
  });

  test("is written for a document that Back has replayed from the HTTP cache", async () => {
    const entries = vi
      .spyOn(performance, "getEntriesByType")
      .mockReturnValue([{ type: "back_forward", transferSize: 0 }]);
    onTestFinished(() => entries.mockRestore());
    expect((await open("/list?q=mine")).writes).toEqual(["cm-list~in=?q=mine&=keep"]);
  });

  test("does not keep a fetcher's view", async () => {
    const tab = await open("/list?page=2");
    tab.update({ fetchers: new Map([["more", { data: await tab.runLoader("?page=3") }]]) });
    expect(await tab.remembered()).toMatchObject({ page: 2 });
  });

  test("is on hold while a fetcher reloads after an action", async () => {
    const tab = await open("/list?page=2");
    tab.update({ fetchers: new Map([["more", { data: await tab.runLoader("?page=3") }]]) });
    tab.go("/list?page=2", { formMethod: "POST" });
    tab.update({ fetchers: new Map([["more", { state: "loading" }]]) });
    expect(tab.writes.at(-1)).toBe("cm-list~in=?page=2&=keep&=hold");
    tab.update({ fetchers: new Map() });
    await tab.finish();
    expect(tab.cookie).not.toContain("hold");
    expect(await tab.remembered()).toMatchObject({ page: 2 });
  });

  test("keeps replayed loader data, but not its older theme", async () => {
    const tab = await open("/list?page=2");
    const cached = structuredClone(tab.data);
    tab.wait(1000);
    tab.go("/list?page=3&theme=dark");
    await tab.finish();
    tab.go("/list?page=2");
    await tab.finish(cached);
    expect(await tab.remembered()).toMatchObject({ page: 2, theme: "dark" });
  });
});
