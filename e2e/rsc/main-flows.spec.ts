import { expect } from "@playwright/test";
import { test } from "../console";
import { mainFlows, signInOnLocalhost } from "../main-flows.js";
import { tabOf } from "../playwright-tab.js";

// The fixture has one root for all modes.
test.use({ expectedErrors: /<Scripts \/> element is a no-op/ });

for (const [title, flow] of Object.entries(mainFlows)) {
  test(title, ({ page, baseURL }) => flow(tabOf(page), `${baseURL}/list/full`, "/list/full"));
}

test("a sign-in holds", ({ page, baseURL }) => signInOnLocalhost(tabOf(page), baseURL));

test("a bound input loses no letter while its navigations come and go", async ({ page }) => {
  await page.goto("/typing");
  await page.locator("[data-idle=true]").waitFor();
  await page.getByLabel("bound").pressSequentially("abcdefghij", { delay: 70 });
  await page.waitForURL(/q=abcdefghij$/);
  await expect(page.getByLabel("bound")).toHaveValue("abcdefghij");
});
