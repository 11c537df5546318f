import { expect, test } from "./tab";

test("session middleware commits on documents and on data requests", async ({ tab, page }) => {
  await tab.open("/typed");
  await tab.click("revalidate");
  await expect(page.locator("#count")).toHaveText("2 in 1970");
  await tab.reload();
  await expect(page.locator("#count")).toHaveText("3 in 1970");
});
