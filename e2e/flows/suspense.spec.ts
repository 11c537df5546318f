import { expect, serverRendered, test } from "./tab";

test.use({ expectedErrors: /Asked to fail|status of 50[23]|caught the following error/ });

const remembered = (page) => serverRendered(page.request, "/list/full");

/** A Suspense boundary hydrates after the page. */
async function openRows(tab, wait) {
  await tab.open(`/suspense/${wait}?q=first&tab=a`);
  await tab.page.waitForFunction(() => window.set);
}

for (const wait of ["thrown", "lazy", "Await", "use", "useSuspenseQuery"]) {
  // Alone it is the harder case.
  for (const hasFilters of /thrown|Query/.test(wait) ? [true, false] : [false]) {
    test(`a child that suspends by ${wait} undoes nothing (another hook: ${hasFilters})`, async ({
      tab,
      page,
    }, { project }) => {
      test.skip(wait.startsWith("use") && project.name.startsWith("remix"), "It has React 18.");
      const loading = () => page.getByText("Loading").waitFor();
      const changes = [
        [{ q: "slow" }, () => page.evaluate(() => set({ q: "slow" })).then(loading)],
        [{ tab: "slow" }, () => page.evaluate(() => set({ tab: "slow" })).then(loading)],
        // The router renders this one in a transition.
        [{ q: "slow" }, () => tab.click("slow link")],
      ];
      for (const [wanted, change] of changes) {
        for (const leaves of [true, false]) {
          await openRows(tab, wait);
          if (hasFilters) await tab.click("filters");
          await change();
          await page.waitForURL(/slow/);
          if (!leaves) await tab.click("other tab").then(() => page.getByText("No rows").waitFor());
          if (!leaves && hasFilters) await tab.shows(wanted, "filters");
          await tab.leave();
          await tab.rest();
          expect(await remembered(page)).toMatchObject(wanted);
        }
      }
    });
  }
}

for (const patch of [{ q: "crash" }, { tab: "crash" }]) {
  test(`a boundary of the app's own keeps ${JSON.stringify(patch)}, unless it took the last hook`, async ({
    tab,
    page,
  }) => {
    const first = { q: "first", tab: "a" };
    for (const hasFilters of [false, true]) {
      await openRows(tab, "thrown");
      if (hasFilters) await tab.click("filters");
      await page.evaluate((patch) => set(patch), patch);
      await page.getByRole("alert").waitFor();
      if (hasFilters) await page.waitForURL(/crash/);
      if (hasFilters) await tab.shows(patch, "filters");
      await tab.leave();
      await tab.rest();
      expect(await serverRendered(page.request, "/search", "table")).toMatchObject(
        hasFilters ? { ...first, ...patch } : first,
      );
    }
  });
}

test("a child route's 502 takes back no filter", async ({ tab, page }) => {
  await tab.open("/list/full?q=first");
  await page.evaluate(() => navigate(hook.link({}, "/list/full/pane")));
  await page.locator("#pane").waitFor();
  await tab.load(() => page.evaluate(() => hook.set({ q: "second" })));
  await tab.click("tab b");
  await tab.shows({ q: "second", tab: "b" });
  await tab.click("bare full");
  await page.locator("#pane").waitFor({ state: "detached" });
  await tab.shows({ q: "second", tab: "b" });
  expect(await remembered(page)).toMatchObject({ q: "second", tab: "b" });
});

for (const [whose, fail, wanted] of [
  [
    "parent",
    (tab) => tab.page.evaluate(() => navigate(`${hook.link({ q: "next" })}&down`)),
    "next",
  ],
  ["fetcher", (tab) => tab.click("fetch the pane"), "first"],
]) {
  test(`nor does a ${whose}'s error, which takes the page away`, async ({ tab, page }) => {
    await tab.open("/list/full?q=first");
    await tab.click("tab b");
    await tab.shows({ tab: "b" });
    await fail(tab);
    await page.getByRole("alert").waitFor();
    await tab.rest();
    expect(await remembered(page)).toMatchObject({ q: wanted, tab: "b" });
  });
}
