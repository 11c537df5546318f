import { expect, serverRendered, test } from "./tab";

/** Counts the hook's cookie writes in `window.writes`. */
const countWrites = (page) =>
  page.addInitScript(() => {
    const { get, set } = Object.getOwnPropertyDescriptor(Document.prototype, "cookie");
    window.writes = 0;
    Object.defineProperty(document, "cookie", {
      get: () => get.call(document),
      set(line) {
        window.writes++;
        set.call(document, line);
      },
    });
  });

for (const mode of ["full", "short"]) {
  test.describe(`${mode} links`, () => {
    const list = `/list/${mode}`;

    for (const [start, action, expected] of [
      [list, "open row", {}],
      [list, "own parameter", {}],
      [list, "save aside", {}],
      [list, `bare ${mode}`, {}],
      [`${list}/row`, "save row", {}],
      [`${list}/row`, "save and update", { level: 77 }],
    ]) {
      test(`"${action}" keeps this tab's view beside another tab`, async ({ tab, page }) => {
        await tab.open(`${list}?q=mine&page=2`);
        await tab.open(start);
        await tab.sibling(`${list}?q=other&page=9`);
        await tab.click(action);
        if (action === "open row") await page.getByRole("heading", { name: "Row" }).waitFor();
        else await expect(page.locator("main")).toHaveAttribute("data-run", "4");
        const view = { q: "mine", page: 2, ...expected };
        await tab.shows(view, "loaded");
        expect(await serverRendered(page.request, list)).toMatchObject(view);
      });
    }

    test("a fetcher's view is not remembered", async ({ tab, page }) => {
      await tab.open(`${list}?page=2`);
      await tab.click("more");
      await tab.shows({ page: 3 }, "more");
      await tab.shows({ page: 2 });
      expect(await serverRendered(page.request, list)).toMatchObject({ page: 2 });
    });

    test("a fetcher that reloads after an action does not overtake the redirect", async ({
      tab,
      page,
    }) => {
      await tab.open(`${list}?page=2`);
      await tab.click("more");
      await tab.shows({ page: 3 }, "more");
      await tab.load("open row");
      const isFetcher = (request) => request.url().includes("page=3");
      const fetched = page.waitForEvent("requestfinished", isFetcher);
      await page.route(/\.data|_data=/, async (route, request) => {
        if (request.method() === "GET" && !isFetcher(request)) await fetched;
        await route.continue();
      });
      await tab.load("save and update");
      await tab.shows({ page: 2, level: 77 });
      expect(await serverRendered(page.request, list)).toMatchObject({ page: 2, level: 77 });
    });

    test("data from a clientLoader's cache is remembered", async ({ tab, page }) => {
      await tab.open(`/replay/${mode}`);
      await tab.load("next");
      await tab.load("next");
      await tab.click("previous");
      await tab.shows({ page: 2 }, "loaded");
      expect(await tab.runs()).toBe(3);
      expect(await serverRendered(page.request, list)).toMatchObject({ page: 2 });
    });
  });
}

test("a lone tab writes no cookie and makes no request of its own", async ({ tab, page }) => {
  await countWrites(page);
  await tab.open("/list/full?q=a");
  for (const step of ["next", "set next", "open row", "save and update", "post", "revalidate"]) {
    await tab.load(step);
  }
  await tab.load(() => page.goBack());
  expect([await page.evaluate(() => writes), await tab.runs()]).toEqual([0, 8]);
});

test("another tab's theme is not undone", async ({ tab, page }) => {
  await tab.open("/list/full");
  await tab.sibling("/away?theme=dark");
  await tab.load("next");
  expect(await serverRendered(page.request, "/away", "look")).toMatchObject({ theme: "dark" });
});

test("a memory that moved unseen does not take over a revalidation", async ({ tab, page }) => {
  await tab.open("/list/full?page=2");
  await tab.open("/list/full");
  await page.request.get("/list/full?page=9");
  await tab.load("revalidate");
  await tab.shows({ page: 2 }, "loaded");
});

test("a document that Back takes from the HTTP cache is remembered", async ({ tab, page }) => {
  await tab.open("/list/full?page=2");
  await tab.open("/list/full?page=3");
  await page.goBack();
  await tab.shows({ page: 2 });
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ page: 2 });
});

// Playwright turns the back-forward cache and prerendering off, so these two give the page the
// signals that a browser would.

test("a page from the back-forward cache is remembered", async ({ tab, page }) => {
  await tab.open("/list/full?page=2");
  await page.request.get("/list/full?page=3");
  await page.evaluate(() =>
    dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true })),
  );
  await tab.inboxHas("page=2");
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ page: 2 });
});

test("a prerendered page is remembered once it is opened", async ({ tab, page }) => {
  await page.setExtraHTTPHeaders({ "Sec-Purpose": "prefetch;prerender" });
  await page.addInitScript(() =>
    Object.defineProperty(document, "prerendering", { value: true, writable: true }),
  );
  await tab.open("/list/full?page=5");
  expect(await tab.cookies()).toEqual([]);
  await page.evaluate(() => {
    document.prerendering = false;
    document.dispatchEvent(new Event("prerenderingchange"));
  });
  await tab.inboxHas("page=5");
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ page: 5 });
});
