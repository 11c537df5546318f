import { expect, test } from "vitest";
import { defineList, list, open, openTwo, setShallow, storeUnseen } from "../testing/list.js";

test("a shallow setting is remembered at once, also if a slow answer then overwrites it", async () => {
  const tab = await open("/list?theme=blue");
  setShallow(tab, { theme: "dark" });
  expect((await tab.remembered()).theme).toBe("dark");

  tab.update({ revalidation: "loading" });
  const stale = await list.parse({ params: "q=&theme=dark" });
  tab.set({ theme: "red" });
  tab.wait(1000);
  tab.jar.delete("cm-kept~in");
  await tab.finish(stale.loaderData);
  expect((await tab.remembered()).theme).toBe("red");
});

test("data that a cache replays a second time is still known to be old", async () => {
  const tab = await open("/list?q=tea");
  const cached = tab.data;
  for (const _turn of [1, 2]) {
    tab.wait(1000);
    tab.go("/list?q=milk");
    await tab.finish();
    for (const _again of [1, 2]) {
      tab.go("/list?q=tea");
      await tab.finish(structuredClone(cached));
      expect((await tab.remembered()).q).toBe("tea");
      tab.jar.delete("cm-kept~in");
    }
  }
});

test("a request that joins one on its way does not hide what another tab has stored meanwhile", async () => {
  const [other, tab] = await openTwo("/list", "/list");
  tab.update({ revalidation: "loading" });
  const data = await tab.runLoader("?q=tea");
  await other.runLoader("?q=milk");
  tab.events.onMessage({
    id: tab.loaded.id,
    texts: tab.loaded.serialized,
    settings: {},
    usedAt: 0,
  });
  tab.go("/list?q=tea");
  await tab.finish(data);
  expect((await tab.remembered()).q).toBe("tea");
});

test("a fetcher's data is announced only by way of the view that replaces it", async () => {
  const tab = await open("/list?q=tea");
  const fetchers = new Map([["more", { state: "idle", data: await tab.runLoader("?q=more") }]]);
  tab.update({ fetchers });
  expect(tab.messages.map(({ texts }) => texts.q)).toEqual(["q=tea", "q=tea"]);
});

test.each(["the tab in use", "an idle tab"])(
  "a slow answer to a fetcher of %s does not prove that the memory has its view",
  async (whose) => {
    const [idle, inUse] = await openTwo("/list?q=tea", "/list?q=tea");
    const tab = whose === "an idle tab" ? idle : inUse;
    // The cookie has this view already, so the answer sets none.
    const data = await tab.runLoader("?q=tea");
    await storeUnseen(tab, { q: "milk" });
    tab.update({ fetchers: new Map([["poll", { state: "idle", data }]]) });
    expect((await tab.remembered()).q).toBe("tea");
  },
);

test("a state that no fetcher has loaded is not put on hold", async () => {
  const tab = await open("/list?q=tea");
  tab.go("/list?q=tea", { formMethod: "POST" });
  tab.update({ fetchers: new Map([["other", { state: "loading" }]]) });
  expect(tab.writes).toEqual([]);
});

test('a view that is no guess is not marked as one, so "Clear" goes on working', async () => {
  const tab = await open("/list?q=tea", defineList({ restore: "redirect" }));
  tab.events.onPress();
  expect(tab.writes).toEqual([]);
});

test("a value that waits on a page which stays is not remembered before its loader has seen it", async () => {
  const tab = await open("/list");
  tab.update({ revalidation: "loading" });
  tab.set({ q: "tea" }, { debounce: 200 });
  await tab.finish();
  expect(tab.writes).toEqual([]);
});
