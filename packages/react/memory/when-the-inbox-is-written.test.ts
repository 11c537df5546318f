import { describe, expect, onTestFinished, test, vi } from "vitest";
import { defineList, list, open, openTwo, setShallow, storeUnseen } from "../testing/list.js";

const ageOf = (line) => Number(/Max-Age=(\d+)/.exec(line)[1]);
const dataAt = async (params, members = {}, definition = list) => ({
  "cookieState:kept": {
    ...(await definition.parse({ params })).loaderData["cookieState:kept"],
    ...members,
  },
});

test("it is not written for a view that the server has stored, nor for a field that is not remembered", async () => {
  const tab = await open("/list?q=tea");
  tab.events.onPress();
  setShallow(tab, { dialog: "7" });
  expect(tab.writes).toEqual([]);
});

test("it is not written where nothing may be remembered", async () => {
  const tab = await open("/list?q=tea", defineList({ perRequest: () => ({ remember: false }) }));
  setShallow(tab, { tab: "b", theme: "dark" });
  tab.events.onReturn();
  tab.update({ revalidation: "loading" });
  expect([tab.writes, tab.messages]).toEqual([[], []]);
});

test("a prerendered page stores nothing until it is opened", async () => {
  const document = { prerendering: true };
  vi.stubGlobal("document", document);
  onTestFinished(() => vi.unstubAllGlobals());
  const tab = await open("/away");
  tab.go("/list?q=tea&size=20");
  await tab.finish(await dataAt("q=tea&size=20", { unstored: true }));
  expect(tab.writes).toEqual([]);
  document.prerendering = false;
  tab.events.onOpen();
  expect((await tab.remembered()).q).toBe("tea");
});

test("a view whose answer had no cookie is written, with the setting that its link asked for", async () => {
  const tab = await open("/list");
  tab.go("/list?q=tea&size=20");
  await tab.finish(await dataAt("q=tea&size=20", { unstored: true }));
  expect(await tab.remembered()).toMatchObject({ q: "tea", size: 20 });
});

test("an inbox that outlasts an answer is replaced by the view on screen", async () => {
  const tab = await open("/list");
  tab.go("/list?q=tea");
  const data = await tab.runLoader("?q=tea");
  tab.jar.set("cm-kept~in", "?q=other&theme=dark");
  await tab.finish(data);
  expect(await tab.remembered()).toMatchObject({ q: "tea", theme: "dark" });
});

describe("a value that no loader has seen", () => {
  test.for([
    [undefined, 600],
    [60, 60],
  ])(
    "with a maxAge of %s lasts %i seconds, and a shallow one as long as the cookie",
    async ([maxAge, age]) => {
      const tab = await open("/list", defineList({ cookie: { maxAge } }));
      setShallow(tab, { tab: "b" });
      tab.set({ q: "tea" }, { debounce: 200 });
      tab.go("/away");
      expect(tab.lines.map(ageOf)).toEqual([maxAge ?? 30 * 24 * 60 * 60, age]);
    },
  );

  test("is remembered if its page is left while it waits, and not if that page stays", async () => {
    for (const [to, q] of [
      ["/away", "tea"],
      ["/list/row", ""],
    ]) {
      const tab = await open("/list");
      tab.go(to);
      tab.set({ q: "tea" });
      await tab.finish();
      expect((await tab.remembered()).q).toBe(q);
    }
  });
});

describe("a bare link on the state's own page", () => {
  test.for([
    ["redirect", "/list?own=1", ""],
    ["redirect", "/list?tab=b", "tea"],
    ["redirect", "/away", "tea"],
    ["redirect-always", "/list", "tea"],
    ["render", "/list", "tea"],
  ])("with %s, to %s, leaves the search %j", async ([restore, to, q]) => {
    const tab = await open("/list?q=tea&size=20", defineList({ restore }));
    tab.go(to);
    expect(await tab.remembered()).toMatchObject({ q, size: 20 });
  });
});

describe("a guess", () => {
  async function guess(definition) {
    const tab = await open("/list?q=gone", definition);
    const data = await dataAt("", {}, definition);
    tab.update({ revalidation: "loading" });
    return tab.finish({ "cookieState:kept": { ...data["cookieState:kept"], guess: true } });
  }

  test("is not stored or announced, whatever happens around it, until the visitor changes it", async () => {
    const tab = await guess(list);
    tab.events.onReturn();
    tab.events.onMessage({ ...tab.messages[0], usedAt: Date.now() + 1 });
    tab.events.onPress();
    expect([tab.writes, tab.messages.length]).toEqual([[], 1]);
    setShallow(tab, { tab: "b" });
    expect(await tab.remembered()).toMatchObject({ q: "", tab: "b" });
  });

  test('is marked once for a state with "redirect", so that a reload clears nothing', async () => {
    const tab = await guess(defineList({ restore: "redirect" }));
    tab.events.onPress();
    expect([tab.writes, ageOf(tab.lines[0])]).toEqual([["cm-kept~in=&=guess"], 600]);
  });
});

describe("beside another tab", () => {
  test("a reload has its view in a cookie of ten seconds, which goes when the reload ends", async () => {
    const [idle] = await openTwo("/list?q=tea&theme=dark", "/list?q=milk");
    idle.update({ revalidation: "loading" });
    expect([idle.writes, ageOf(idle.lines[0])]).toEqual([["cm-kept~in~tab=?q=tea&=keep"], 10]);
    await idle.finish();
    expect([idle.writes.at(-1), ageOf(idle.lines.at(-1))]).toEqual(["cm-kept~in~tab=", 0]);
    expect([(await idle.remembered()).q, idle.messages.length]).toEqual(["milk", 1]);
  });

  test("the tab in use stores its view again after a slow answer to the other", async () => {
    const [slow, used] = await openTwo("/list?q=tea", "/list?q=milk");
    slow.go("/list?q=coffee");
    slow.writes.length = 0;
    used.wait(1000);
    used.events.onPress();
    await slow.finish();
    expect((await used.remembered()).q).toBe("milk");
    expect(slow.writes).toEqual([]);
  });

  test("a shallow change is announced, so the other tab takes the memory back when it is used", async () => {
    const [one, two] = await openTwo("/list?q=tea", "/list?q=tea");
    setShallow(two, { tab: "b" });
    one.wait(1);
    one.events.onPress();
    expect((await one.remembered()).tab).toBe("a");
  });

  test("what an idle tab's fetcher has stored is put right by the tab in use", async () => {
    const [idle, used] = await openTwo("/list?q=tea", "/list?q=milk");
    const data = await idle.runLoader("?q=more");
    idle.update({ fetchers: new Map([["more", { state: "idle", data }]]) });
    expect((await used.remembered()).q).toBe("milk");
  });
});

test("a fetcher's data counts once, and not at all if it has stored nothing", async () => {
  const tab = await open("/list?q=tea");
  const fetchers = new Map([
    ["more", { state: "idle", data: await dataAt("q=more", { aside: true }) }],
  ]);
  tab.update({ fetchers });
  expect(tab.writes).toEqual([]);
  fetchers.set("more", { state: "idle", data: await tab.runLoader("?q=more") });
  tab.update({});
  tab.update({});
  expect(tab.writes).toEqual(["cm-kept~in=?q=tea&=keep"]);
});

test("an answer that a fetcher has overtaken is not trusted to be in the memory", async () => {
  const tab = await open("/list");
  tab.go("/list?q=tea");
  const data = await tab.runLoader("?q=tea");
  tab.update({
    fetchers: new Map([["more", { state: "idle", data: await tab.runLoader("?q=more") }]]),
  });
  tab.jar.delete("cm-kept~in");
  await tab.finish(data);
  expect((await tab.remembered()).q).toBe("tea");
  tab.writes.length = 0;
  tab.go("/list?q=milk");
  await tab.finish();
  expect(tab.writes).toEqual([]);
});

describe("a personal setting", () => {
  async function follow(tab, to) {
    tab.wait(1000);
    tab.go(to);
    await tab.finish();
  }

  test("that the router's old query repeats does not replace a later one", async () => {
    const [one, two] = await openTwo("/list?size=20", "/list");
    await follow(two, "/list?size=50");
    one.wait(1000);
    one.events.onPress();
    one.update({ revalidation: "loading" });
    await one.finish();
    expect((await one.remembered()).size).toBe(50);
  });

  test("that a link asks for replaces an earlier one, without an inbox", async () => {
    const tab = await open("/list?size=20");
    await follow(tab, "/list?size=50");
    expect([(await tab.remembered()).size, tab.writes]).toEqual([50, []]);
  });

  test("that has changed unseen is not put back", async () => {
    const [one, two] = await openTwo("/list?size=20", "/list");
    await storeUnseen(one, { size: 50 });
    for (const tab of [one, two, one]) await follow(tab, "/list?q=tea");
    expect([
      (await one.remembered()).size,
      one.writes.filter((line) => line.includes("size")),
    ]).toEqual([50, []]);
  });

  test("that was asked for earlier and arrives later loses", async () => {
    const [slow, used] = await openTwo("/list", "/list");
    slow.wait(1000);
    slow.go("/list?size=20");
    await follow(used, "/list?size=50");
    await slow.finish();
    expect((await slow.remembered()).size).toBe(50);
  });
});
