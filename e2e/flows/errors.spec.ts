import { expect, test } from "./tab";

test.use({ expectedErrors: /status of (404|503)/ });

test("a 404 keeps the theme of the root's Layout", async ({ tab, page }) => {
  await tab.open("/away?theme=dark");
  expect((await page.goto("/nowhere")).status()).toBe(404);
  await tab.rest();
  await expect(page.getByRole("alert")).toHaveText("Status 404");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("where the root's loader throws, the Layout has its fallback", async ({ tab, page }) => {
  expect((await page.goto("/list/full?down&page=2")).status()).toBe(503);
  await tab.rest();
  await expect(page.getByRole("alert")).toHaveText("Status 503");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "plain");
  await expect(page.locator("html")).toHaveAttribute("data-loaded", "false");
});

test("an error page can be reached and left in the browser", async ({ tab, page }) => {
  await tab.open("/list/full?page=2");
  await page.evaluate(() => navigate("/away?down"));
  await expect(page.getByRole("alert")).toHaveText("Status 503");
  await page.goBack();
  await tab.shows({ page: 2 });
  await expect(page.locator("html")).toHaveAttribute("data-loaded", "true");
});
