import { expect, serverRendered, test } from "./tab";

/** Does something that leaves the document, and comes back to it in the back/forward cache. */
async function leaveAndReturn(tab, page, away) {
  await page.evaluate(() => {
    addEventListener("pageshow", (event) => {
      window.hasReturned = event.persisted;
    });
  });
  await away();
  await tab.back();
  await expect.poll(() => page.evaluate(() => window.hasReturned).catch(() => false)).toBe(true);
  await page.evaluate(() => document.cookie);
}

test("a page from the cache does not undo a theme that was chosen meanwhile", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full?page=2");
  await leaveAndReturn(tab, page, async () => {
    await tab.open("/away");
    await tab.click("set dark");
    await expect(page.locator("#look")).toContainText("dark");
    await tab.rest();
  });
  await page.mouse.click(1, 1);
  await page.evaluate(() => document.cookie);
  expect(await serverRendered(page.request, "/away", "look")).toMatchObject({ theme: "dark" });
});

test("after `forget`, a page from the cache stores nothing until it is used", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full?q=secret");
  await leaveAndReturn(tab, page, async () => {
    await page.evaluate(() => {
      const form = document.body.appendChild(document.createElement("form"));
      Object.assign(form, { method: "post", innerHTML: '<input name="forget">' });
      form.submit();
    });
    await page.waitForURL((url) => url.searchParams.get("q") === "");
    await tab.rest();
  });
  await page.evaluate(() => (window.__remixRouter ?? __reactRouterDataRouter).revalidate());
  await expect
    .poll(() => page.evaluate(() => document.querySelector("main").dataset.run))
    .toBe("3");
  await expect.poll(() => tab.cookies()).toEqual([]);
  await page.keyboard.press("Shift");
  await expect.poll(() => tab.cookies()).toEqual(["cm-full~in"]);
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ q: "secret" });
});
