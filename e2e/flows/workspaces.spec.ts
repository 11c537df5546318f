import { expect, serverRendered, test } from "./tab";

// A list whose scope is in the session, so that it changes while the address stays.

for (const button of ["switch by fetcher", "switch by form", "switch and return"]) {
  test(`after "${button}", each workspace keeps its own filters`, async ({ tab, page }) => {
    await tab.open("/workspace?q=tea");
    await tab.click(button);
    await tab.shows({ workspace: "south", q: "" }, "rows");
    await page.getByLabel("search").fill("milk");
    await tab.shows({ q: "milk" }, "rows");
    for (const [workspace, q] of [
      ["north", "tea"],
      ["south", "milk"],
    ]) {
      await tab.click(button);
      await tab.shows({ workspace, q }, "rows");
      await expect(page).toHaveURL(`/workspace?q=${q}`);
      await expect(page.getByLabel("search")).toHaveValue(q);
      expect(await serverRendered(page.request, "/workspace", "rows")).toEqual({ workspace, q });
    }
  });
}

test("a reload that finds another workspace shows that one's filters", async ({ tab, page }) => {
  await tab.open("/workspace?q=tea");
  const other = await tab.sibling("/workspace");
  await other.click("switch by fetcher");
  await other.shows({ workspace: "south", q: "" }, "rows");
  await tab.click("revalidate");
  await tab.shows({ workspace: "south", q: "" }, "rows");
  expect(await serverRendered(page.request, "/workspace", "rows")).toMatchObject({ q: "" });
});

test.describe(() => {
  test.use({ expectedErrors: /ERR_FAILED|Failed to fetch/ });

  test("what a sign-out forgets stays forgotten if the next page fails to load", async ({
    tab,
    page,
  }) => {
    await tab.open("/workspace?q=secret");
    await page.route(/\.data|_data=/, (route, request) =>
      request.method() === "GET" ? route.abort() : route.continue(),
    );
    await tab.click("sign out");
    await page.getByRole("alert").click();
    await page.unrouteAll({ behavior: "wait" });
    await tab.reload();
    await tab.shows({ q: "" }, "rows");
  });
});
