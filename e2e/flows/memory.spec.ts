import { expect, serverRendered, test, viewWith } from "./tab";
import { cookiesOf } from "./walking";

/** Counts the hook's writes of an inbox in `window.writes`. */
const countWrites = (page) =>
  page.addInitScript(() => {
    const { get, set } = Object.getOwnPropertyDescriptor(Document.prototype, "cookie");
    window.writes = 0;
    Object.defineProperty(document, "cookie", {
      get: () => get.call(document),
      set(line) {
        if (line.includes("~in=")) window.writes++;
        set.call(document, line);
      },
    });
  });

const memoryOfLook = async (page) =>
  viewWith(await cookiesOf(page.context()), new URL("/away", page.url()), "look");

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

test("a lone tab writes no inbox and makes no request of its own", async ({ tab, page }) => {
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

test("a tab that still shows a setting writes it, if the visitor chooses it there", async ({
  tab,
  page,
}) => {
  for (const [field, first, second] of [
    ["density", "set compact", "set roomy"],
    ["theme", "set dark", "set light"],
  ]) {
    await tab.open("/away");
    const shown = (await tab.read("look"))[field];
    const other = await tab.sibling("/away");
    await other.click(first);
    await expect.poll(async () => (await memoryOfLook(page))[field]).not.toBe(shown);
    await tab.click(second);
    await expect.poll(async () => (await memoryOfLook(page))[field]).toBe(shown);
  }
});

test("an idle tab with a large view stores nothing when it reloads", async ({ tab, page }) => {
  const q = "x".repeat(1100);
  const idle = await tab.sibling(`/list/full?q=${q}`);
  await tab.open("/list/full?q=mine");
  await idle.revalidate();
  expect(await idle.read("loaded")).toMatchObject({ q });
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ q: "mine" });
});

test("nor does one whose fetcher polls", async ({ tab, page }) => {
  const idle = await tab.sibling("/list/full?q=idle");
  await tab.open("/list/full?q=mine");
  await idle.page.evaluate(() => setTimeout(() => more.load("/list/full?q=idle&page=7")));
  await idle.shows({ page: 7 }, "more");
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ q: "mine", page: 1 });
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
  await tab.openAndEvict("/list/full?page=3");
  await page.goBack();
  await tab.shows({ page: 2 });
  expect(await serverRendered(page.request, "/list/full")).toMatchObject({ page: 2 });
});

// Playwright turns prerendering off, so this gives the page the signals that a browser would.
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

test("what one tab has forgotten stays so when an idle tab reloads", async ({ tab, page }) => {
  await tab.open("/list/full?q=idle");
  const other = await tab.sibling("/away");
  await other.open("/list/full?q=secret");
  await other.page.close();
  await page.request.post("/list/full", { form: { forget: "" } });
  await tab.revalidate();
  expect([await tab.read("loaded"), await tab.cookies()]).toMatchObject([{ q: "idle" }, []]);
});

test("the tab in use keeps the memory while an idle tab's reload never ends", async ({
  tab,
  page,
}) => {
  const idle = await tab.sibling("/list/short?q=idle");
  await tab.open("/list/short?q=mine");
  await tab.open("/list/short");
  // The router never gets its answers. Playwright would send a request that it holds when the page closes.
  await idle.page.evaluate(() => {
    const send = window.fetch;
    window.answers = [];
    window.fetch = (...args) => {
      window.answers.push(send(...args));
      return new Promise(() => {});
    };
    void (window.__remixRouter ?? __reactRouterDataRouter).revalidate();
  });
  await idle.page.waitForFunction(() => window.answers.length > 0);
  await idle.page.evaluate(async () => void (await Promise.all(window.answers)));
  await tab.load("save aside");
  await idle.page.close();
  expect(await tab.read("loaded")).toMatchObject({ q: "mine" });
  expect(await serverRendered(page.request, "/list/short")).toMatchObject({ q: "mine" });
});

test("a revalidation does not put back the theme that the router's query still has", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full?theme=dark");
  await tab.sibling("/away?theme=blue");
  await tab.load("revalidate");
  expect(await serverRendered(page.request, "/away", "look")).toMatchObject({ theme: "blue" });
});
