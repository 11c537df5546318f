import { expect, test } from "./tab";

async function memberOf(page) {
  await page.goto("/member/page");
  return JSON.parse(await page.locator("#member").textContent());
}

for (const query of ["as=bo", "as=bo&leave"]) {
  test(`a wrapped layout and its child's loader both write (${query})`, async ({ page }) => {
    await page.goto(`/member/page?${query}`);
    expect(await memberOf(page)).toEqual({ user: "bo", layouts: 2 });
  });
}

test("so they do in a navigation, where that is one request", async ({ tab, page }, {
  project,
}) => {
  await tab.open("/list/full");
  await page.evaluate(() => navigate("/member/page?as=bo"));
  await tab.shows({ user: "bo" }, "member");
  const member = await memberOf(page);
  // Classic Remix makes a request for each loader, and the last to answer wins.
  const outcomes =
    project.name === "remix-classic"
      ? [
          { user: "bo", layouts: 1 },
          { user: "nobody", layouts: 2 },
        ]
      : [];
  expect([{ user: "bo", layouts: 2 }, ...outcomes]).toContainEqual(member);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(() => {
    test.use({ javaScriptEnabled });
    test(`a layout undoes neither a sign-in nor a sign-out (JavaScript: ${javaScriptEnabled})`, async ({
      tab,
      page,
    }) => {
      await tab.open("/member/page");
      for (const [button, user] of [
        ["sign in", "ada"],
        ["sign out", "nobody"],
      ]) {
        await tab.click(button);
        await expect(page.locator("#member")).toContainText(user);
        await expect(page.locator("#note")).toHaveText("done");
        await tab.open("/member/page");
        await expect(page.locator("#member")).toContainText(user);
        await expect(page.locator("#note")).toBeEmpty();
      }
    });
  });
}

test("after forget, the screen, the address and the next visit have the defaults", async ({
  tab,
  page,
}) => {
  await tab.open("/list/short/row?q=secret");
  await tab.click("tab b");
  await tab.inboxHas("tab=b");
  await page.evaluate(() => hook.set({ q: "more secret" }, { debounce: 30_000 }));
  await tab.load("forget");
  await tab.shows({ q: "", tab: "a" });
  await expect(page).toHaveURL("/list/short?q=");
  expect(await tab.cookies()).toEqual([]);
});

test("a slow fetcher that writes the session does not undo a sign-out", async ({ tab, page }) => {
  const gate = async (query) => (await page.request.get(`/member/poll${query}`)).text();
  await page.request.get("/member/page?as=ada");
  await tab.open("/member/page");
  await expect(page.locator("#member")).toContainText("ada");
  await tab.click("poll");
  await expect.poll(() => gate("")).toBe("waiting");
  await tab.click("sign out");
  await expect(page.locator("#member")).toContainText("nobody");
  await gate("?open");
  await expect(page.locator("#polled")).toHaveText("ada");
  await tab.open("/member/page");
  await expect(page.locator("#member")).toContainText("nobody");
  await tab.click("sign in");
  await expect(page.locator("#member")).toContainText("ada");
});
