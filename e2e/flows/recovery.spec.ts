import { expect, serverRendered, test } from "./tab";

test.use({ expectedErrors: /Asked to fail|status of 500|caught the following error/ });

async function showsError(tab) {
  await tab.page.getByRole("alert").waitFor();
  await tab.rest();
}

for (const mode of ["full", "redirect"]) {
  test.describe(`a value that breaks the app (${mode})`, () => {
    const list = `/list/${mode}`;
    const sound = { q: "good", tab: "b", page: 1 };

    for (const [name, patch] of Object.entries({
      "the loader throws on it": { q: "fail" },
      "a component throws on it": { q: "crash" },
      "a component throws on a shallow one": { tab: "crash" },
    })) {
      test(`is not remembered if ${name}`, async ({ tab, page }) => {
        await tab.open(`${list}?q=good`);
        await tab.click("tab b");
        await tab.shows(sound);
        await page.evaluate((patch) => hook.set(patch), patch);
        await showsError(tab);
        await tab.leave();
        await tab.click(`bare ${mode}`);
        await tab.shows(sound);
        expect(await serverRendered(page.request, list)).toMatchObject(sound);
      });
    }

    test("is forgotten where a link's loader data breaks a component", async ({ tab, page }) => {
      await tab.open(`${list}?q=good&tab=b`);
      await page.evaluate(() => navigate(hook.link({ q: "crash" })));
      await showsError(tab);
      await tab.open(list);
      await tab.shows(sound);
    });

    test("can be left in one click where the document fails on the server", async ({
      tab,
      page,
    }) => {
      await page.goto(`${list}?q=crash`);
      expect((await page.goto(list)).status()).toBe(500);
      await showsError(tab);
      await tab.click("start over");
      await tab.shows({ q: "" });
      expect(await serverRendered(page.request, list)).toMatchObject({ q: "" });
    });

    test("is kept for ten minutes if no loader saw it, and goes with the first error", async ({
      tab,
      page,
      context,
    }) => {
      await tab.open(`${list}?q=good&tab=b`);
      await page.evaluate(() => hook.set({ q: "fail" }, { debounce: 30_000 }));
      await tab.leave();
      await tab.inboxHas("q=fail");
      const inbox = (await context.cookies()).find(({ value }) => value.includes("q=fail"));
      expect(inbox.expires - Date.now() / 1000).toBeLessThanOrEqual(600);
      await tab.click(`bare ${mode}`);
      await showsError(tab);
      await tab.open(list);
      await tab.shows(sound);
    });
  });
}
