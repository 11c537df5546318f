import { elsewhere, expect, rootOf, serverRendered, test } from "./tab";

for (const mode of ["full", "short"]) {
  test.describe(`${mode} links`, () => {
    const list = `/list/${mode}`;

    test("coming back restores, and the address shows anybody that view", async ({ tab, page }) => {
      await tab.open(`${list}?q=lu&page=2`);
      await tab.click("next");
      await tab.shows({ page: 3 });
      await tab.leave();
      await tab.click(`bare ${mode}`);
      await tab.shows({ q: "lu", page: 3 });
      expect(await tab.runs()).toBe(3);
      await expect(page.locator("main")).toHaveAttribute("data-restored", "true");
      expect(await serverRendered(page.request, list)).toMatchObject({ q: "lu", page: 3 });
      expect(await elsewhere(page.url())).toEqual(await tab.read());
    });

    test("a bare visit is pinned with one loader run, and keeps foreign parameters and the hash", async ({
      tab,
      page,
    }) => {
      await tab.open(`${list}?page=2`);
      await tab.open(`${list}?utm=1#top`);
      await expect(page).toHaveURL(/[?&]page=2&.*utm=1#top$/);
      expect(await tab.runs()).toBe(2);
    });

    test("Back and Forward show each entry's own view", async ({ tab, page }) => {
      await tab.open(list);
      await tab.click("link q");
      await tab.shows({ q: "linked" });
      await page.goBack();
      await tab.shows({ q: "" });
      await page.goForward();
      await tab.shows({ q: "linked" });
      expect(await tab.runs()).toBe(4);
    });

    test("a revalidation stays on its view after another tab moved the cookie", async ({
      tab,
      page,
    }) => {
      await tab.open(`${list}?page=2`);
      await tab.open(list);
      const [address, entries] = [page.url(), await tab.entries()];
      await tab.sibling(`${list}?page=9`);
      await tab.load("revalidate");
      await tab.shows({ page: 2 }, "loaded");
      expect([page.url(), await tab.entries()]).toEqual([address, entries]);
    });

    for (const action of ["own parameter", "post", "revalidate"]) {
      test(`after a restore, "${action}" keeps the view`, async ({ tab }) => {
        await tab.open(`${list}?page=2`);
        await tab.open(list);
        await tab.load(action);
        await tab.shows({ page: 2 });
        expect(await tab.runs()).toBe(3);
      });
    }

    test("a clamped page reaches the address and the cookie", async ({ tab, page }) => {
      await tab.open(`${list}?page=99`);
      expect(await tab.query).toContain("page=20");
      expect(await serverRendered(page.request, list)).toMatchObject({ page: 20 });
    });
  });
}

test("the router sees a restored view and a shallow change, and so does a form", async ({
  tab,
  page,
}) => {
  await tab.open("/list/short?page=2");
  await tab.open("/list/short");
  await expect(page.locator("body")).toHaveAttribute("data-search", "?page=2");
  await tab.click("tab b");
  await expect(page.locator("body")).toHaveAttribute("data-search", "?page=2&tab=b");
  expect(await tab.runs()).toBe(2);
  const posted = page.waitForRequest((request) => request.method() === "POST");
  await tab.click("post");
  expect((await posted).url()).toContain("page=2&tab=b");
});

test("a pin leaves an action's answer on screen", async ({ tab, page }) => {
  await tab.open("/workspace?q=tea");
  await tab.click("check");
  await expect(page.locator("#answer")).toHaveText("checked");
  await tab.rest();
  await expect(page.locator("#answer")).toHaveText("checked");
  expect([await tab.query, (await tab.read("rows")).q]).toEqual(["", "tea"]);
});

test("a link to a restored view scrolls to the top before it is pinned", async ({ tab, page }) => {
  await tab.open("/list/short?page=2");
  await tab.open("/list/full");
  await page.evaluate(() => {
    scrollTo(0, 1500);
    navigate("/list/short");
  });
  await expect(page).toHaveURL("/list/short?page=2");
  await tab.rest();
  expect(await page.evaluate(() => scrollY)).toBe(0);
});

test("pin: false leaves a bare address bare", async ({ tab }) => {
  await tab.open("/list/loose?page=2");
  await tab.open("/list/loose");
  await tab.shows({ page: 2 });
  expect(await tab.query).toBe("");
  await tab.click("set next");
  await tab.shows({ page: 3 });
  expect(await tab.query).toContain("page=3");
});

test("a basename is in the address once", async ({ tab, page, baseURL }) => {
  await tab.open(`${rootOf(baseURL, "/base")}/list/short`);
  for (const [action, state] of [
    ["next", { page: 2 }],
    ["set next", { page: 3 }],
    ["tab b", { tab: "b" }],
    ["post and redirect", { q: "posted" }],
  ]) {
    await tab.click(action);
    await tab.shows(state);
    expect(new URL(page.url()).pathname).toBe("/base/list/short");
  }
});

test("on a path that starts with two slashes, links and set stay on this host", async ({
  tab,
  page,
  baseURL,
}) => {
  await tab.open(`${baseURL}//evil.test/x`);
  expect(await page.getByText("link dark").evaluate((link) => link.origin)).toBe(baseURL);
  await tab.click("set dark");
  await tab.shows({ theme: "dark" }, "look");
  expect(new URL(page.url()).origin).toBe(baseURL);
});
