import { expect, rootOf, test } from "./tab";

const ALL = { q: "", page: 1 };
const TEA = { q: "tea", page: 2 };

for (const basename of ["", "/base"]) {
  test.describe(`a page that has gained two wraps (basename: "${basename}")`, () => {
    const listOf = (baseURL) => `${rootOf(baseURL, basename)}/legacy-desk/north`;
    async function comeBack(tab, view) {
      await tab.click("Edit");
      await tab.page.getByLabel("search").waitFor();
      await tab.click("Tickets");
      await tab.shows(view, "found");
    }

    for (const javaScriptEnabled of [true, false]) {
      test.describe(`JavaScript: ${javaScriptEnabled}`, () => {
        test.use({ javaScriptEnabled });

        test("keeps its view through deletes and a save, until an empty search", async ({
          tab,
          page,
          baseURL,
        }) => {
          const list = listOf(baseURL);
          const response = await page.goto(`${list}?q=tea&page=2`);
          await tab.rest();
          expect(await response.headerValue("Server-Timing")).toBe("db;dur=2");
          expect([await tab.runs(rootOf(baseURL, basename)), await tab.cookies()]).toEqual([
            1,
            expect.arrayContaining(["last-workspace"]),
          ]);
          await comeBack(tab, TEA);

          await tab.click("Delete by form");
          await expect(page.locator("#rows")).toHaveText("tea 4,tea 5");
          await tab.rest();
          await tab.click("Delete by fetcher");
          await expect(page.locator("#rows")).toHaveText("tea 5");
          await expect(page).toHaveURL(`${list}?page=2&q=tea`);
          await tab.rest();

          await tab.click("Edit");
          await tab.click("Save");
          await tab.shows(TEA, "found");
          await expect(page.locator("#note")).toHaveText("Saved");
          await tab.reload();
          await expect(page.locator("#note")).toHaveText("");

          await tab.click("Edit");
          await tab.click("Search");
          await tab.shows(ALL, "found");
          await comeBack(tab, ALL);
        });
      });
    }

    test("shows the first page when the remembered one is gone", async ({ tab, page, baseURL }) => {
      const list = listOf(baseURL);
      await tab.open(`${list}?page=4`);
      await tab.click("Edit");
      await page.request.post(list, { form: { q: "tea 1" }, maxRedirects: 0 });
      await tab.click("Tickets");
      await tab.shows(ALL, "found");
      const runs = await tab.runs(rootOf(baseURL, basename));
      await tab.open(list);
      expect([(await tab.runs(rootOf(baseURL, basename))) - runs, page.url()]).toEqual([1, list]);
    });
  });
}
