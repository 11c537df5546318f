import { expect, rootOf, test } from "./tab";

test("session middleware commits on documents and on data requests", async ({ tab, page }) => {
  await tab.open("/typed");
  await tab.click("revalidate");
  await expect(page.locator("#count")).toHaveText("2 in 1970");
  await tab.reload();
  await expect(page.locator("#count")).toHaveText("3 in 1970");
});

for (const basename of ["", "/base"]) {
  test(`a masked address is left alone, and set works (basename: "${basename}")`, async ({
    tab,
    page,
    baseURL,
  }) => {
    const root = rootOf(baseURL, basename);
    await tab.open(`${root}/masks`);
    await tab.click("masked");
    await expect(page.locator("#loaded")).toContainText('"page":2');
    const masked = page.url();
    expect(masked).toMatch(/\/pretty\?x=1$/);
    await tab.click("set next");
    await expect(page.locator("#loaded")).toContainText('"page":3');
    await tab.click("tab b");
    await tab.inboxHas("tab=b");
    await expect(page.locator("#state")).toContainText('"tab":"b"');
    expect(page.url()).toBe(masked);
  });
}

test("stacked wraps keep a loader's Dates and promises, and feed the hook", async ({
  tab,
  page,
}) => {
  await tab.open("/wrapped?page=4");
  await tab.open("/wrapped");
  await expect(page.locator("#count")).toHaveText("4,2,1970 true");
});
