import { expect, serverRendered, test } from "./tab";

for (const mode of ["full", "short"]) {
  test.describe(`${mode} links`, () => {
    const list = `/list/${mode}`;

    test("a shallow change makes no request, yet is remembered", async ({ tab, page }) => {
      await tab.open(`${list}?page=2`);
      await tab.click("tab b");
      await tab.shows({ tab: "b" });
      expect(await tab.query).toContain("tab=b");
      expect(await tab.runs()).toBe(1);
      expect(await serverRendered(page.request, list)).toMatchObject({ tab: "b", page: 2 });
      expect(await tab.cookies()).toEqual([`cm-${mode}`, `cm-${mode}~sum`]);
      await tab.reload();
      await tab.shows({ tab: "b", page: 2 });
    });

    for (const action of ["next", "set next", "revalidate", "post", "own parameter"]) {
      test(`"${action}" does not undo a shallow change`, async ({ tab, page }) => {
        await tab.open(`${list}?page=2&tab=c`);
        await tab.click("tab b");
        await tab.shows({ tab: "b" });
        await tab.load(action);
        await tab.shows({ tab: "b" });
        expect(await tab.runs()).toBe(2);
        expect(await serverRendered(page.request, list)).toMatchObject({ tab: "b" });
      });
    }

    test("nor does the list's form while a child route is open", async ({ tab, page }) => {
      await tab.open(`${list}/row?page=2&tab=c`);
      await tab.click("tab b");
      await tab.shows({ tab: "b" });
      await tab.load("post");
      await tab.shows({ tab: "b" });
      await expect(page).toHaveURL(new RegExp(`${list}\\?.*tab=b`));
      expect(await serverRendered(page.request, list)).toMatchObject({ tab: "b" });
    });

    test("a form that posts to a link gives its action a shallow change", async ({ tab }) => {
      await tab.open(`${list}?page=2&tab=c`);
      await tab.click("tab b");
      await tab.shows({ tab: "b" });
      await tab.click("post to the link");
      await tab.shows({ q: "posted", tab: "b" }, "loaded");
    });

    test("a link back to the value before a shallow change works", async ({ tab }) => {
      await tab.open(list);
      await tab.load("next");
      await tab.click("tab b");
      await tab.shows({ tab: "b" });
      await tab.load("link tab a");
      await tab.shows({ tab: "a" });
    });

    for (const hash of ["", "#top"]) {
      test(`Back and Forward step through shallow changes (hash: "${hash}")`, async ({
        tab,
        page,
      }) => {
        await tab.open(list);
        await tab.open(page.url() + hash);
        await tab.reload();
        await tab.click("tab b");
        await tab.shows({ tab: "b" });
        await page.goBack();
        await tab.shows({ tab: "a" });
        expect(await serverRendered(page.request, list)).toMatchObject({ tab: "a" });
        await page.goForward();
        await tab.shows({ tab: "b" });
      });
    }
  });
}

test("a shallow change during a navigation waits for it", async ({ tab }) => {
  await tab.open("/list/full");
  const release = await tab.hold();
  await tab.click("set next");
  await expect.poll(() => release.held.length).toBeGreaterThan(0);
  await tab.click("tab b");
  release();
  await tab.shows({ page: 2, tab: "b" });
  expect(await tab.runs()).toBe(2);
});

test("a shallow change too large for the inbox navigates", async ({ tab, page }) => {
  const text = "x".repeat(1100);
  await tab.open("/list/full");
  await page.evaluate((tab) => hook.set({ tab }), text);
  await tab.shows({ tab: text }, "loaded");
  expect(await tab.cookies()).toEqual(["cm-full", "cm-full~sum"]);
});

test("a sealed view's inbox cannot set what only the server may", async ({ tab, page }) => {
  await tab.open("/list/short");
  await page.evaluate(() => {
    // biome-ignore lint/suspicious/noDocumentCookie: this is how a visitor would try it
    document.cookie = "cm-short~in=?page=2&role=admin; Path=/";
  });
  await tab.open("/list/short");
  await tab.shows({ page: 2, role: "visitor" });
});

test("remember: false writes no cookie on either side", async ({ tab }) => {
  await tab.open("/list/unconsented?page=2");
  await tab.click("tab b");
  await tab.shows({ tab: "b" });
  await tab.click("next");
  await tab.shows({ page: 3, tab: "b" });
  expect(await tab.cookies()).toEqual([]);
});

for (const [mode, runs] of [
  ["full", 3],
  ["cached", 2],
]) {
  test(`a hover stores nothing and the click does (${mode})`, async ({ tab, page }) => {
    await tab.open(`/list/${mode}`);
    const finished = page.waitForEvent(
      "requestfinished",
      (request) =>
        /page=5/.test(request.url()) && !/root/.test(request.url().split("_data=")[1] ?? ""),
    );
    await page.getByText("prefetched").hover();
    await finished;
    expect(await tab.cookies()).toEqual([]);
    await tab.click("prefetched");
    await tab.shows({ page: 5 });
    expect(await tab.runs()).toBe(runs);
    expect(await serverRendered(page.request, "/list/full")).toMatchObject({ page: 5 });
  });
}
