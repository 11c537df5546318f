import { expect, test } from "./tab";

test.use({ viewport: { width: 700, height: 800 } });

const rows = (page) => page.getByRole("listitem");

test("Radix's select and checkbox show and change the state, and chips clear it", async ({
  tab,
  page,
}) => {
  await tab.open("/kits");
  await page.getByLabel("stars").click();
  await page.getByRole("option", { name: "5 stars" }).click();
  await tab.click("Pool");
  await tab.shows({ stars: 5, pool: true }, "loaded");
  await tab.click("Density");
  await tab.inboxHas("compact=true");
  await tab.open("/kits");
  await expect(page.getByLabel("stars")).toHaveText("5 stars");
  await expect(page.getByRole("checkbox", { name: "Pool" })).toBeChecked();
  await expect(page.locator("#chips button")).toHaveText(["no stars", "no pool"]);
  await tab.click("no pool");
  await expect(page.locator("#chips button")).toHaveText(["no stars"]);
  await tab.click("Clear all");
  await tab.shows({ stars: 3, pool: false, compact: true }, "loaded");
});

test("a drag makes one history entry, however slow it is", async ({ tab, page }) => {
  await tab.open("/kits");
  const before = await tab.entries();
  const { x, y } = await page.getByLabel("lowest").boundingBox();
  await page.mouse.move(x + 8, y + 8);
  await page.mouse.down();
  for (const distance of [40, 80, 120]) {
    await page.mouse.move(x + distance, y + 8, { steps: 4 });
    await tab.shows({ price: (await tab.read("values")).price }, "loaded");
  }
  await page.mouse.up();
  expect((await tab.read("loaded")).price[0]).toBeGreaterThan(50);
  expect(await tab.entries()).toBe(before + 1);
  await page.goBack();
  await tab.shows({ price: [0, 100] }, "values");
});

for (const timezoneId of ["Asia/Tokyo", "America/Los_Angeles"]) {
  test.describe(timezoneId, () => {
    test.use({ timezoneId });

    test("a picked day is that day, in the address and in the calendar", async ({ tab, page }) => {
      const selected = page.getByRole("gridcell", { selected: true });
      await tab.open("/kits");
      await tab.click("12");
      await tab.shows({ day: "2026-03-12T00:00:00.000Z" }, "loaded");
      expect(await tab.query).toBe("?day=2026-03-12");
      await tab.open("/kits");
      await expect(selected).toHaveText("12");
      await tab.click("12");
      await expect(selected).toHaveCount(0);
      await expect(page).toHaveURL("/kits?q=");
    });
  });
}

test("the table's own handlers sort and page, and a restored page stays", async ({ tab, page }) => {
  await tab.open("/kits");
  await expect(rows(page)).toHaveText(["Aurora", "Bellevue"]);
  await tab.click("Next");
  await expect(page).toHaveURL("/kits?page=2");
  await tab.open("/kits");
  await expect(rows(page)).toHaveText(["Continental", "Dune"]);
  await tab.click("By price");
  await expect(rows(page)).toHaveText(["Esplanade", "Dune"]);
  await expect(page).toHaveURL("/kits?sort=-price");
});

test("typing a word makes one fetch", async ({ tab, page }) => {
  await page.clock.install();
  await tab.open("/kits");
  await expect(rows(page)).toHaveCount(2);
  await page.clock.pauseAt(Date.now() + 60_000);
  const fetched = [];
  page.on("request", (request) => fetched.push(new URL(request.url())));
  await page.getByLabel("search").pressSequentially("Dune");
  await page.clock.resume();
  await expect(rows(page)).toHaveText(["Dune"]);
  const queries = fetched.filter((url) => url.pathname === "/hotels").map((url) => url.search);
  expect(queries).toEqual(["?q=Dune"]);
});

test("a memoised row renders only when its link changes", async ({ tab, page }) => {
  const renders = () => page.evaluate(() => window.rowRenders);
  await tab.open("/kits");
  await expect.poll(renders).toBe(2);
  await tab.click("Clicks: 0");
  await tab.click("Density");
  await tab.inboxHas("compact=true");
  await tab.click("revalidate");
  await tab.shows({ compact: true }, "loaded");
  expect(await renders()).toBe(2);
  await tab.click("Pool");
  await tab.shows({ pool: true }, "loaded");
  await expect(rows(page).first().getByRole("link")).toHaveAttribute("href", /pool=true/);
  expect(await renders()).toBe(4);
});
