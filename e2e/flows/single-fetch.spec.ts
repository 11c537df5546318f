import { expect, test } from "./tab";

test("view.data keeps Dates, streams promises, and stores the state", async ({ tab, page }) => {
  await tab.open("/stream");
  await expect(page.getByText("streamed page 1")).toBeVisible();
  await tab.click("set page");
  await expect(page.getByText("streamed page 2")).toBeVisible();
  await tab.open("/stream");
  await expect(page.getByText("streamed page 2")).toBeVisible();
  await expect(page.locator("#year")).toHaveText("1970");
});
