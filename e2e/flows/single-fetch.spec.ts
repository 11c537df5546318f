import { expect, test } from "./tab";

test("view.data keeps Dates, streams promises, and stores the state", async ({ tab, page }) => {
  await tab.open("/stream");
  await expect(page.getByText("streamed page 1")).toBeVisible();
  // React 18 reports an error for a click's update above a boundary that it has yet to hydrate.
  await expect(page.getByText("streamed page 1")).toHaveAttribute("data-hydrated");
  await tab.click("set page");
  await expect(page.getByText("streamed page 2")).toBeVisible();
  await tab.open("/stream");
  await expect(page.getByText("streamed page 2")).toBeVisible();
  await expect(page.locator("#year")).toHaveText("1970");
});

test.describe(() => {
  // The frameworks send a stream whole to a user agent that they take for a robot.
  test.use({ userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0" });

  test("a set before a streamed boundary has hydrated causes no error", async ({ tab, page }) => {
    await page.goto("/slow", { waitUntil: "commit" });
    await tab.rest();
    await tab.click("tab b");
    await tab.inboxHas("tab=b");
    await page.request.post("/slow");
    await expect(page.locator("#streamed:visible")).toHaveText("b");
  });
});
