import { expect, rootOf, Tab, test } from "./tab";

const DEFAULTS = { q: "", countries: [], status: "all", page: 1 };
const FINLAND = { ...DEFAULTS, countries: ["FI"], page: 5 };

/** Remembers Finland's fifth page, and comes back by the home page's link. */
async function restore(tab, root = "") {
  await tab.open(`${root}/legacy/north?countries=FI&page=5`);
  await tab.click("Home");
  await tab.click("North");
  await tab.shows(FINLAND, "found");
}

async function comeBack(tab, view) {
  await tab.click("Home");
  await tab.click("North");
  await tab.shows(view, "found");
}

test.describe("a page that reads the URL itself, with no hook", () => {
  for (const basename of ["", "/base"]) {
    test(`is restored, pages on, and loses a filter for good (basename: "${basename}")`, async ({
      tab,
      page,
      baseURL,
    }) => {
      const root = rootOf(baseURL, basename);
      await restore(tab, root);
      await expect(page).toHaveURL(`${root}/legacy/north?countries=FI&page=5`);
      await tab.click("Next");
      await tab.shows({ ...FINLAND, page: 6 }, "found");
      await tab.click("without FI");
      await tab.shows(DEFAULTS, "found");
      await comeBack(tab, DEFAULTS);
    });
  }

  test("a visit runs the loader once, and a restoring one costs a redirect", async ({ tab }) => {
    await tab.open("/legacy/north");
    expect([await tab.runs(), await tab.query]).toEqual([1, ""]);
    await tab.load("Next");
    await tab.open("/legacy/north?utm=mail");
    expect([await tab.runs(), await tab.query]).toEqual([4, "?page=2&utm=mail"]);
  });

  test("Clear stays, and Back goes through what was seen", async ({ tab, page }) => {
    await restore(tab);
    await tab.click("Clear");
    await tab.shows(DEFAULTS, "found");
    await tab.load("Next");
    await page.goBack();
    await tab.shows(DEFAULTS, "found");
    await page.goBack();
    await tab.shows(FINLAND, "found");
    await page.goBack();
    await expect(page).toHaveURL("/legacy");
  });

  test("a GET form's query is the whole view", async ({ tab, page }) => {
    await restore(tab);
    await page.getByLabel("search").fill("tea");
    await tab.click("Search");
    await tab.shows({ ...DEFAULTS, q: "tea" }, "found");
    await comeBack(tab, { ...DEFAULTS, q: "tea" });
  });

  for (const way of ["Close", "Save"]) {
    test(`a drawer's "${way}" returns to the view`, async ({ tab, page }) => {
      await restore(tab);
      await tab.click("Order 7");
      await tab.click(way);
      await expect(page).toHaveURL("/legacy/north?countries=FI&page=5");
      await tab.shows(FINLAND, "found");
    });
  }

  test("nuqs shows the restored value, and what it writes is remembered", async ({ tab, page }) => {
    await tab.open("/legacy/north");
    await page.getByLabel("status").selectOption("open");
    await tab.shows({ status: "open" }, "found");
    await comeBack(tab, { status: "open" });
    await expect(page.getByLabel("status")).toHaveValue("open");
    await page.getByLabel("status").selectOption("all");
    await tab.shows(DEFAULTS, "found");
    await comeBack(tab, DEFAULTS);
  });

  test("each scope has its own memory", async ({ tab }) => {
    await restore(tab);
    await tab.click("Home");
    await tab.click("South");
    await tab.shows(DEFAULTS, "found");
    await comeBack(tab, FINLAND);
  });

  test("it works without JavaScript", async ({ browser, baseURL }) => {
    const context = await browser.newContext({ baseURL, javaScriptEnabled: false });
    const page = await context.newPage();
    const tab = new Tab(page);
    const shows = (view) => expect(page.locator("#found")).toHaveText(JSON.stringify(view));
    await page.goto("/legacy/north?countries=FI&page=4");
    await tab.click("Next");
    await shows(FINLAND);
    await tab.click("Order 7");
    await tab.click("Save");
    await expect(page).toHaveURL("/legacy/north?countries=FI&page=5");
    await tab.click("Home");
    await tab.click("North");
    await shows(FINLAND);
    await context.close();
  });
});

test.describe("the same page beside the hook", () => {
  test("each side sees the other's changes, shallow ones too", async ({ tab, page }) => {
    await tab.open("/mixed");
    await page.evaluate(() => hook.set({ countries: ["FI", "SE"] }));
    await tab.click("without SE");
    await tab.shows({ countries: ["FI"] }, "values");
    const runs = await tab.runs();
    await page.evaluate(() => hook.set({ layout: "cards" }));
    await expect(page.locator("body")).toHaveAttribute("data-search", /layout=cards/);
    await tab.rest();
    expect(await tab.runs()).toBe(runs);
    await tab.load("Next");
    await tab.shows({ countries: ["FI"], layout: "cards", page: 2 }, "values");
  });

  test("the link to the default view has no empty item", async ({ tab, page }) => {
    await tab.open("/mixed?countries=FI");
    await tab.load(() => page.evaluate(() => hook.reset()));
    expect([await tab.query, await tab.read("found")]).toEqual(["?page=1", DEFAULTS]);
  });

  test("a parameter that nuqs wrote shallowly outlives a set", async ({ tab, page }) => {
    await tab.open("/mixed");
    await tab.click("Help");
    await expect(page).toHaveURL(/panel=help/);
    await tab.load(() => page.evaluate(() => hook.set({ page: 2 })));
    expect(await tab.query).toBe("?page=2&panel=help");
  });

  test("Clear stays where no referrer is sent, and a visit from elsewhere restores", async ({
    tab,
    page,
  }) => {
    await page.addInitScript(() =>
      addEventListener("DOMContentLoaded", () =>
        document.head.append(
          Object.assign(document.createElement("meta"), {
            name: "referrer",
            content: "no-referrer",
          }),
        ),
      ),
    );
    await tab.open("/mixed?countries=FI&page=5");
    await tab.open("/mixed");
    await tab.shows(FINLAND, "found");
    const request = page.waitForRequest(/\.data|_data=/);
    await tab.click("Clear");
    expect((await (await request).allHeaders()).referer).toBeUndefined();
    await tab.shows(DEFAULTS, "found");
    await tab.open("/mixed");
    await tab.shows(DEFAULTS, "found");
  });
});
