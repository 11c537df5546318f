import { expect, serverRendered, test } from "./tab";

for (const mode of ["full", "short"]) {
  test.describe(`the app's navigation wins, with ${mode} links`, () => {
    const list = `/list/${mode}`;

    for (const [name, step] of Object.entries({
      "set, then navigate": (tab) =>
        tab.page.evaluate(() => {
          hook.set({ level: 8 });
          navigate("/away");
        }),
      "navigate, then set": (tab) =>
        tab.page.evaluate(() => {
          navigate("/away");
          hook.set({ level: 8 });
        }),
      "set in a link's onClick": (tab) => tab.click("set and leave"),
    })) {
      test(`${name}: it arrives, and the value is remembered`, async ({ tab, page }) => {
        await tab.open(`${list}?page=2`);
        await step(tab);
        await tab.showsAway();
        await tab.rest();
        await expect(page).toHaveURL("/away");
        expect(await serverRendered(page.request, list)).toMatchObject({ level: 8, page: 2 });
      });
    }

    test("a row opens over the list for a text that still waits", async ({ tab, page }) => {
      await tab.open(`${list}?page=2`);
      await page.evaluate(() => hook.set({ q: "tam" }, { debounce: 30_000 }));
      await tab.click("open row");
      await tab.shows({ q: "tam", page: 1 }, "loaded");
      await expect(page).toHaveURL(/\/row\?.*q=tam/);
      expect(await tab.runs()).toBe(2);
    });

    test("a set during a slow link arrives with it", async ({ tab }) => {
      await tab.open(list);
      const release = await tab.hold();
      await tab.click("link q");
      await expect.poll(() => release.held.length).toBeGreaterThan(0);
      await tab.click("set next");
      release();
      await tab.shows({ q: "linked", page: 2 }, "loaded");
    });

    test("a set in the onClick of a link to the same state arrives with it", async ({ tab }) => {
      await tab.open(list);
      await tab.click("set and turn");
      await tab.shows({ level: 8, page: 4 }, "loaded");
    });

    test("a link that clears a text wins over it, although the address never had that", async ({
      tab,
      page,
    }) => {
      await tab.open(list);
      await page.evaluate(() => hook.set({ q: "tam" }, { debounce: 30_000 }));
      await tab.load("link without q");
      await tab.shows({ q: "" });
    });

    for (const action of ["post", "own parameter"]) {
      test(`"${action}" repeats the old address, and does not undo a slow set`, async ({ tab }) => {
        await tab.open(list);
        const release = await tab.hold();
        await tab.click("set next");
        await expect.poll(() => release.held.length).toBeGreaterThan(0);
        await tab.click(action);
        release();
        await tab.shows({ page: 2 }, "loaded");
      });
    }

    test("Back wins over a text that still waits", async ({ tab, page }) => {
      await tab.open(list);
      await tab.load("next");
      await page.evaluate(() => hook.set({ q: "tam" }, { debounce: 30_000 }));
      await tab.load(() => tab.back());
      await tab.shows({ q: "", page: 1 });
    });

    test("a link that was written with a queued text in view decides", async ({ tab, page }) => {
      await tab.open(list);
      await page.evaluate(() => hook.set({ q: "tam" }, { debounce: 30_000 }));
      await tab.click("next");
      await tab.shows({ q: "tam", page: 2 }, "loaded");
      expect(await tab.runs()).toBe(2);
    });
  });
}

test("a waiting value stays in its scope", async ({ tab, page }) => {
  await tab.open("/list/scope-a");
  await page.evaluate(() => {
    hook.set({ q: "mine" });
    navigate("/list/scope-b");
  });
  await page.waitForURL(/scope-b/);
  await tab.shows({ q: "" });
  expect(await serverRendered(page.request, "/list/scope-a")).toMatchObject({ q: "mine" });
  expect(await serverRendered(page.request, "/list/scope-b")).toMatchObject({ q: "" });
});

test("a set before the first commit is applied", async ({ tab, page }) => {
  await page.goto("/early");
  await tab.shows({ level: 3 }, "loaded");
  await tab.open("/list/full?level=0");
  await page.evaluate(() => navigate("/early"));
  await tab.shows({ level: 3 }, "loaded");
});

test("a shallow set scrolls to the top if it is told to", async ({ tab, page }) => {
  await tab.open("/list/full");
  await page.evaluate(() => scrollTo(0, 1500));
  await page.evaluate(() => hook.set({ tab: "b" }));
  await tab.shows({ tab: "b" });
  expect(await page.evaluate(() => scrollY)).toBe(1500);
  await page.evaluate(() => hook.set({ tab: "c" }, { preventScrollReset: false }));
  await page.waitForFunction(() => scrollY === 0);
});

test("a blocker can refuse Back over shallow changes, and let it proceed", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  for (const letter of "bcd") {
    await page.evaluate((tab) => hook.set({ tab }), letter);
    await tab.shows({ tab: letter });
  }
  await page.evaluate(() => history.back());
  await tab.shows({ tab: "c" });
  await tab.block();
  await page.evaluate(() => {
    window.pops = 0;
    addEventListener("popstate", () => pops++);
    history.back();
  });
  await expect(page.locator("#blocker")).toHaveText("blocked");
  await page.waitForFunction(() => pops === 2);
  await tab.shows({ tab: "c" });
  await page.evaluate(() => blocker.proceed());
  await tab.shows({ tab: "b" });
  expect(await page.evaluate(() => pops)).toBe(3);
});
