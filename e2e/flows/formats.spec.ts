import { expect, serverRendered, test } from "./tab";

const view = {
  tags: ["FI", "a,b"],
  sort: [
    { id: "size", desc: true },
    { id: "-name", desc: false },
  ],
  since: "2026-03-01T00:00:00.000Z",
  page: 2,
  span: [1, 5],
};
const query = "?page=3&since=2026-03-01&sort=-size,%252Dname&span=1..5&tags=FI,a%252Cb";

for (const javaScriptEnabled of [true, false]) {
  test.describe(() => {
    test.use({ javaScriptEnabled });
    test(`formats hold in links, controls and forms (JavaScript: ${javaScriptEnabled})`, async ({
      tab,
      page,
    }) => {
      const loaded = () => page.locator("#loaded").textContent().then(JSON.parse);
      await tab.open("/table");
      await tab.click("sort");
      await page.waitForURL(/sort=-size,/);
      for (const step of [
        () => page.getByLabel("FI").check(),
        () => page.getByLabel("a,b").check(),
        () => page.getByLabel("since").fill("2026-03-01"),
        () => page.getByLabel("page").fill("3"),
        () => tab.click("get"),
      ]) {
        await step();
        await tab.rest();
      }
      await expect.poll(loaded).toEqual(view);
      expect(await serverRendered(page.request, "/table", "values")).toEqual(view);
      if (javaScriptEnabled) await expect(page).toHaveURL(`/table${query}`);
    });
  });
}

test("a formatted shallow change and a nested Date are pinned and remembered", async ({
  tab,
  page,
}) => {
  await tab.open("/table");
  await page.evaluate(() => hook.set({ tags: ["a,b", "c"] }, { shallow: true }));
  await expect(page).toHaveURL("/table?tags=a%252Cb,c");
  await tab.open("/table");
  await tab.shows({ tags: ["a,b", "c"] }, "loaded");
  await tab.click("stay");
  await tab.shows({ stay: { from: "1970-01-01T00:00:00.000Z" } }, "loaded");
  await tab.open("/table");
  await expect(page.locator("#year")).toHaveText("1970");
});

test("an index route's action redirects to the page's own address", async ({ tab, page }) => {
  await tab.open("/table?page=3");
  await tab.click("post");
  await tab.shows({ page: 4 }, "loaded");
  await expect(page).toHaveURL("/table?page=5");
});

test("so does the root's loader", async ({ tab, page }) => {
  await tab.open("/list/full");
  await page.evaluate(() => navigate("/?theme=redirect&utm=1"));
  await tab.shows({ theme: "dark" }, "look");
  await expect(page).toHaveURL("/?utm=1");
});
