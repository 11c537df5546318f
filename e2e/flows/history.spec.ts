import { expect, test } from "./tab";

const depth = (page) => page.evaluate(() => navigation.currentEntry.index);

/** Ways to add a history entry. */
const entries = {
  shallow: (tab) => tab.page.evaluate(() => hook.set({ tab: `t${history.length}` })),
  app: (tab) => tab.page.evaluate(() => navigate(hook.link({ level: history.length }))),
};

function testBlockedBack(order) {
  test(`a blocker stops Back, and then lets it go, after: ${order}`, async ({ tab, page }) => {
    await tab.open("/list/full");
    const start = await depth(page);
    for (const [index, kind] of order.split(" ").entries()) {
      await entries[kind](tab);
      await expect.poll(() => depth(page)).toBe(start + index + 1);
      await tab.rest();
    }
    await page.getByLabel("form q").fill("a draft");
    await tab.block();
    for (const from of [start + 3, start + 2, start + 1]) {
      await page.evaluate(() => {
        window.pops = 0;
        window.onpopstate = () => pops++;
        history.back();
      });
      await expect(page.locator("#blocker")).toHaveText("blocked");
      await page.waitForFunction(() => pops === 2);
      expect(await depth(page)).toBe(from);
      await page.evaluate(() => blocker.proceed());
      await expect(page.locator("#blocker")).toHaveText("unblocked");
      await expect.poll(() => depth(page)).toBe(from - 1);
      await tab.rest();
    }
    await expect(page.getByLabel("form q")).toHaveValue("a draft");
  });
}

for (const order of ["app shallow app", "shallow shallow app", "shallow app shallow"]) {
  testBlockedBack(order);
}

test.describe("with renders that lag behind the router", () => {
  test.use({ renderDelay: 50 });
  testBlockedBack("shallow shallow app");
});

for (const answer of ["proceed", "reset"]) {
  test(`a debounce leaves a blocker's prompt alone, until its ${answer}`, async ({ tab, page }) => {
    await page.clock.install();
    await tab.open("/list/full");
    await tab.block();
    await page.evaluate(() => {
      hook.set({ q: "tam" }, { debounce: 200 });
      navigate("/away");
    });
    await expect(page.locator("#blocker")).toHaveText("blocked");
    await page.clock.runFor(2000);
    await expect(page.locator("#blocker")).toHaveText("blocked");
    expect(await page.evaluate(() => blocker.location.pathname)).toBe("/away");
    if (answer === "proceed") {
      await page.evaluate(() => blocker.proceed());
      await expect(page).toHaveURL("/away");
      await tab.inboxHas("q=tam");
    } else {
      await page.evaluate(() => blocker.reset());
      // This blocker stops every navigation, so now it asks about the text.
      await page.waitForFunction(() => blocker.location?.search.includes("q=tam"));
    }
  });
}

test("a shallow change passes a blocker unseen", async ({ tab, page }) => {
  await tab.open("/list/full");
  await tab.block();
  await page.evaluate(() => {
    const output = document.querySelector("#blocker");
    window.seen = [];
    const observer = new MutationObserver(() => seen.push(output.textContent));
    observer.observe(output, { subtree: true, characterData: true, childList: true });
  });
  await tab.click("tab b");
  await expect(page.locator("body")).toHaveAttribute("data-search", /tab=b/);
  await tab.rest();
  expect(await page.evaluate(() => seen)).not.toContain("blocked");
  expect(await tab.runs()).toBe(1);
  await tab.click("next");
  await expect(page.locator("#blocker")).toHaveText("blocked");
});

test("Back and Forward over a shallow change restore the scroll position", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  await page.evaluate(() => scrollTo(0, 700));
  await page.evaluate(() => hook.set({ tab: "b" }));
  await tab.shows({ tab: "b" });
  await page.evaluate(() => scrollTo(0, 1500));
  await page.evaluate(() => history.back());
  await tab.shows({ tab: "a" });
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(700);
  await page.evaluate(() => history.forward());
  await tab.shows({ tab: "b" });
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(1500);
});

test("viewTransition reaches the router", async ({ tab, page }) => {
  await tab.open("/list/full");
  await page.evaluate(() => {
    const start = document.startViewTransition.bind(document);
    window.transitions = 0;
    document.startViewTransition = (update) => ++transitions && start(update);
  });
  await tab.load(() => page.evaluate(() => hook.set({ page: 2 })));
  expect(await page.evaluate(() => transitions)).toBe(0);
  await tab.load(() => page.evaluate(() => hook.set({ page: 3 }, { viewTransition: true })));
  expect(await page.evaluate(() => transitions)).toBe(1);
});
