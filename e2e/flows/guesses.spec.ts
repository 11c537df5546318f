import { expect, serverRendered, test } from "./tab";

test.use({ expectedErrors: /status of 500/ });

const memoryOf = (page, mode) => serverRendered(page.request, `/list/${mode}`);

test("after one failure the default view is neither pinned nor stored, and the next change is", async ({
  tab,
  page,
}) => {
  await tab.open("/list/short?q=tea");
  await page.request.post("/runs");
  await page.goto("/guess/short");
  await page.waitForFunction(() => window.hook?.problems.length);
  await page.locator("#state").click();
  await tab.rest();
  expect([(await tab.read()).q, await tab.query]).toEqual(["", ""]);
  expect(await tab.cookies()).not.toContain("cm-short~in");
  expect(await memoryOf(page, "short")).toMatchObject({ q: "tea" });
  await tab.click("tab b");
  await tab.inboxHas("tab=b");
  expect(await memoryOf(page, "short")).toMatchObject({ q: "", tab: "b" });
});

for (const [name, reload] of Object.entries({
  "the document": (tab) => tab.reload(),
  "its data": (tab) => tab.revalidate(),
})) {
  test(`after one failure, a reload of ${name} shows the remembered view`, async ({
    tab,
    page,
  }) => {
    await tab.open("/list/short?q=tea");
    await page.request.post("/runs");
    await tab.open("/guess/short");
    expect(await tab.read()).toMatchObject({ q: "" });
    await reload(tab);
    await tab.shows({ q: "tea" }, "loaded");
    expect(await tab.query).toBe("?q=tea");
  });
}

test("reset() on a guess stores the default view", async ({ tab, page }) => {
  await tab.open("/list/short?q=tea");
  await page.request.post("/runs");
  await tab.open("/guess/short");
  await tab.load("reset");
  expect(await page.evaluate(() => hook.problems)).toEqual([]);
  expect(await memoryOf(page, "short")).toMatchObject({ q: "" });
});

test("at the limit of redirects, a revalidation of the default view does not store it", async ({
  tab,
  page,
  context,
  baseURL,
}) => {
  await tab.open("/list/wrapped?q=tea");
  await context.addCookies([{ name: "cm-wrapped~try", value: "3", url: baseURL }]);
  await page.goto("/list/wrapped");
  await page.waitForFunction(() => window.hook?.problems.length);
  await page.evaluate(() => catchUp());
  await tab.click("revalidate");
  await tab.shows({ q: "tea" }, "loaded");
});

for (const [mode, address] of [
  ["short", ""],
  ["full", "?q=idle"],
  ["wrapped", ""],
]) {
  test(`a tab that reloads by itself leaves the memory alone, at /list/${mode}${address}`, async ({
    tab,
    page,
  }) => {
    const idle = await tab.sibling(`/list/${mode}${address}`);
    const view = await idle.read();
    await tab.open(`/list/${mode}?q=tea`);
    await tab.leave();
    for (const _ of [1, 2]) {
      await idle.revalidate();
      expect([await idle.read(), await idle.read("loaded")]).toEqual([view, view]);
      expect(await memoryOf(page, mode)).toMatchObject({ q: "tea" });
    }
    await idle.load("revalidate");
    expect(await memoryOf(page, mode)).toEqual(view);
  });
}

test("each tenant has its own layout state and page state", async ({ tab, page }) => {
  await tab.open("/tenant/north/invoices");
  await tab.click("earlier");
  await tab.shows({ year: 2025 }, "loaded");
  await page.getByLabel("search").fill("tea");
  await tab.shows({ q: "tea" }, "loaded");
  await tab.click("south");
  await tab.shows({ tenant: "south", q: "", year: 2026 }, "loaded");
  await page.getByLabel("search").fill("milk");
  await tab.shows({ q: "milk" }, "loaded");
  await tab.click("north");
  await tab.shows({ tenant: "north", q: "tea", year: 2025 }, "loaded");
  await tab.open("/tenant/south/invoices");
  await tab.shows({ tenant: "south", q: "milk", year: 2026 }, "loaded");
});

test("a state that remembers nothing has the bare address as its default view", async ({
  tab,
  page,
}) => {
  await tab.open("/catalogue");
  for (const [click, state, query] of [
    ["other tab", { page: 1, tab: "b" }, "?tab=b"],
    ["other tab", { page: 1, tab: "a" }, ""],
    ["second", { page: 2, tab: "a" }, "?page=2"],
    ["first", { page: 1, tab: "a" }, ""],
  ]) {
    await tab.click(click);
    await tab.shows(state, "catalogue");
    await expect(page).toHaveURL(`/catalogue${query}`);
  }
  expect(await tab.cookies()).toEqual([]);
});
