import { expect, rootOf, test } from "./tab";

// An app whose controls use only `useSearchParams`, through the helper of docs/existing-app.md.

const TEA = { workspace: "north", q: "tea", page: 2 };
const ALL = { workspace: "north", q: "", page: 1 };

async function showTea(tab, root = "") {
  await tab.open(`${root}/legacy-crm`);
  await tab.click("Deals");
  await tab.shows(ALL, "found");
  await tab.click("Only tea");
  await tab.shows({ q: "tea" }, "found");
  await tab.click("Next");
  await tab.shows(TEA, "found");
}

async function comeBack(tab, view) {
  await tab.click("Home");
  await tab.page.locator("main").waitFor({ state: "detached" });
  await tab.click("Deals");
  await tab.shows(view, "found");
}

for (const basename of ["", "/base"]) {
  test(`each workspace keeps its filters (basename: "${basename}")`, async ({ tab, baseURL }) => {
    await showTea(tab, rootOf(baseURL, basename));
    await tab.click("south");
    await tab.shows({ ...ALL, workspace: "south" }, "found");
    await tab.click("Only milk");
    await tab.shows({ q: "milk" }, "found");
    await tab.click("north");
    await tab.shows(TEA, "found");
    await tab.click("south");
    await tab.shows({ workspace: "south", q: "milk", page: 1 }, "found");
  });
}

for (const button of ["Delete by form", "Delete by fetcher"]) {
  test(`"${button}" in another route keeps the filters`, async ({ tab }) => {
    await showTea(tab);
    await tab.click(button);
    await tab.shows({ ...TEA, rows: ["tea-4"] }, "found");
    expect(await tab.query).toBe("?page=2&q=tea");
    await comeBack(tab, TEA);
  });
}

test("the sidebar's link and a row's link keep the filters", async ({ tab, page }) => {
  await showTea(tab);
  await tab.click("Deals");
  await expect(page).toHaveURL("/legacy-crm/deals?page=2&q=tea");
  for (const id of ["tea-3", "tea-3", "tea-4"]) {
    await tab.click(`Open ${id}`);
    await expect(page).toHaveURL(`/legacy-crm/deals/${id}?page=2&q=tea`);
    await tab.shows(TEA, "found");
  }
  await tab.click("Close");
  await expect(page).toHaveURL("/legacy-crm/deals?page=2&q=tea");
  await comeBack(tab, TEA);
});

test("a link to the list that is clicked on the list adds no history entry", async ({
  tab,
  page,
}) => {
  await showTea(tab);
  const entries = await tab.entries();
  for (const _ of [1, 2, 3]) {
    const key = await page.evaluate(() => history.state.key);
    await tab.click("Deals");
    await page.waitForFunction((key) => history.state.key !== key, key);
    await tab.rest();
  }
  expect([await tab.entries(), await tab.query]).toEqual([entries, "?page=2&q=tea"]);
});

for (const button of ["Clear", "Remove the search"]) {
  test(`"${button}" clears for good, and Back goes through every view`, async ({ tab, page }) => {
    await tab.open("/legacy-crm");
    await tab.click("Deals");
    await tab.shows(ALL, "found");
    await tab.click("Only tea");
    await tab.shows({ q: "tea" }, "found");
    await tab.click(button);
    await tab.shows(ALL, "found");
    await comeBack(tab, ALL);
    const addresses = await page.evaluate(() => navigation.entries().map(({ url }) => url));
    expect(addresses.filter((url) => url.endsWith("/deals"))).toEqual([]);

    await page.evaluate(() => history.go(-3));
    await tab.shows({ q: "tea" }, "found");
    await tab.back();
    await tab.shows(ALL, "found");
    await tab.back();
    await expect(page).toHaveURL("/legacy-crm");
  });
}

test("it needs no Referer", async ({ tab, page }) => {
  await page.addInitScript(() => {
    const { fetch } = window;
    window.fetch = (url, init) => fetch(url, { ...init, referrerPolicy: "no-referrer" });
  });
  await showTea(tab);
  await comeBack(tab, TEA);
  await tab.click("Clear");
  await tab.shows(ALL, "found");
  await comeBack(tab, ALL);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a delete and a change of workspace keep the filters", async ({ tab, page }) => {
    await page.goto("/legacy-crm/deals?q=tea&page=2");
    await tab.click("Delete by form");
    await expect(page).toHaveURL("/legacy-crm/deals?page=2&q=tea");
    await tab.click("south");
    await expect(page).toHaveURL("/legacy-crm/deals?page=1");
    await tab.click("north");
    await expect(page).toHaveURL("/legacy-crm/deals?page=2&q=tea");
  });
});
