import { expect, test } from "./tab";

test("set shows at once, is pending, and costs one loader run and one entry", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  const before = await tab.entries();
  const release = await tab.hold();
  await tab.click("set next");
  await expect(page.locator("main")).toHaveAttribute("data-pending", "true");
  expect([(await tab.read()).page, (await tab.read("loaded")).page]).toEqual([2, 1]);
  release();
  await tab.shows({ page: 2 }, "loaded");
  expect([await tab.runs(), await tab.entries()]).toEqual([2, before + 1]);
  await page.evaluate(() => hook.set({ page: 3 }, { replace: true }));
  await tab.shows({ page: 3 }, "loaded");
  expect(await tab.entries()).toBe(before + 1);
});

test("two components in one click make one navigation, and a filter resets the page", async ({
  tab,
}) => {
  await tab.open("/list/full?page=9");
  await tab.click("both");
  await tab.shows({ capitals: true, tags: ["x"], page: 1 }, "loaded");
  expect(await tab.runs()).toBe(2);
});

test("a set renders at most three times, and a shallow one twice", async ({ tab, page }) => {
  await tab.open("/list/full");
  // React Router renders once more when it has discovered the routes of the page's links.
  await page.waitForFunction(
    () => (window.__reactRouterManifest ?? __remixManifest).routes["routes/session"],
  );
  await tab.load("link q");
  for (const [action, state, most] of [
    ["set next", { page: 2 }, 3],
    ["tab b", { tab: "b" }, 2],
  ]) {
    const before = await page.evaluate(() => renders);
    await tab.click(action);
    await tab.shows(state);
    const count = (await page.evaluate(() => renders)) - before;
    expect(count).toBeLessThanOrEqual(most);
  }
});

test("function patches see earlier ones", async ({ tab, page }) => {
  await tab.open("/list/short");
  await page.evaluate(() => {
    for (let n = 0; n < 3; n++) hook.set((state) => ({ page: state.page + 1 }));
  });
  await tab.shows({ page: 4 }, "loaded");
  expect(await tab.runs()).toBe(2);
});

for (const input of ["typed", "debounced"]) {
  test(`typing in the middle of the ${input} input loses nothing to a slow loader`, async ({
    tab,
    page,
  }) => {
    await tab.open("/list/full?q=ad");
    const field = page.getByLabel(input);
    await field.press("End");
    await field.press("ArrowLeft");
    const release = await tab.hold();
    await page.keyboard.type("b");
    await expect.poll(() => release.held.length).toBeGreaterThan(0);
    await page.keyboard.type("1");
    release();
    await page.keyboard.type("2345c", { delay: 15 });
    await tab.shows({ q: "ab12345cd" }, "loaded");
    await expect(field).toBeFocused();
    expect(await field.evaluate((element) => element.selectionStart)).toBe(8);
  });
}

test("a debounce makes one navigation of many letters", async ({ tab, page }) => {
  await page.clock.install();
  await tab.open("/list/full");
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const letter of "abc") {
    await page.getByLabel("debounced").press(letter);
    await page.clock.runFor(150);
  }
  expect(await tab.runs()).toBe(1);
  await page.clock.resume();
  await tab.shows({ q: "abc" }, "loaded");
  expect(await tab.runs()).toBe(2);
});

test("leaving while a debounce waits does not pull the visitor back", async ({ tab, page }) => {
  await page.clock.install();
  await tab.open("/list/full");
  await page.evaluate(() => hook.set({ q: "late" }, { debounce: 30_000 }));
  await tab.leave();
  await page.clock.runFor(60_000);
  await page.evaluate(() => hook.set({ q: "stale" }));
  await page.clock.runFor(1000);
  await tab.rest();
  await expect(page).toHaveURL("/away");
  await tab.click("bare full");
  await tab.shows({ q: "late" });
});

test("set keeps scroll, hash and location.state, unless it is told to scroll", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  await tab.click("link q");
  await tab.shows({ q: "linked" });
  await page.evaluate(() => hook.set({ level: 1 }));
  await tab.shows({ level: 1 }, "loaded");
  expect(await page.evaluate(() => locationState)).toEqual({ from: "link" });

  await page.evaluate(() => scrollTo(0, 1500));
  await page.evaluate(() => hook.set({ level: 2 }, { preventScrollReset: false }));
  await page.waitForFunction(() => scrollY === 0);

  await tab.open("/list/full?level=3#top");
  await page.evaluate(() => scrollTo(0, 1500));
  await page.evaluate(() => hook.set({ level: 4 }));
  await tab.shows({ level: 4 }, "loaded");
  expect(await page.evaluate(() => [scrollY, location.hash])).toEqual([1500, "#top"]);
});

for (const shallow of [false, true]) {
  test(`a slider stays under Safari's limit on history writes (shallow: ${shallow})`, async ({
    tab,
    page,
  }) => {
    await tab.open("/list/full");
    await page.evaluate(async (shallow) => {
      window.writes = 0;
      for (const method of ["pushState", "replaceState"]) {
        const write = history[method].bind(history);
        history[method] = (...args) => {
          window.writes++;
          write(...args);
        };
      }
      for (let level = 1; level <= 300; level++) {
        hook.set({ level }, { shallow });
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    }, shallow);
    await tab.shows({ level: 300 });
    expect(await page.evaluate(() => writes)).toBeLessThan(100);

    const delays = await page.evaluate(() => {
      const delays = [];
      const { setTimeout } = window;
      window.setTimeout = (run, delay) => delays.push(delay) && setTimeout(run, delay);
      [...document.querySelectorAll("button")]
        .find((button) => button.textContent === "set next")
        .click();
      window.setTimeout = setTimeout;
      return delays;
    });
    expect(delays).toEqual([0]);
    await tab.shows({ page: 2 }, "loaded");
  });
}

test("an effect on one field and on set does not rerun when others change", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full?tags=x");
  for (const [action, state] of [
    ["set next", { page: 2 }],
    ["tab b", { tab: "b" }],
    ["next", { page: 3 }],
  ]) {
    await tab.click(action);
    await tab.shows(state);
  }
  await expect(page.locator("main")).toHaveAttribute("data-effects", "1");
});

test("reset clears the view and its cookie", async ({ tab }) => {
  await tab.open("/list/short?q=a&page=2");
  await tab.click("reset");
  await tab.shows({ q: "", page: 1 }, "loaded");
  expect(await tab.cookies()).toEqual([]);
});

test.describe("no optimistic value is left behind", () => {
  test("by a redirect", async ({ tab, page }) => {
    await tab.open("/list/full");
    await page.evaluate(() => hook.set({ q: "redirect" }));
    await tab.shows({ q: "redirected" });
    expect(new URL(page.url()).pathname).toBe("/list/full");
  });

  test("by a blocker", async ({ tab, page }) => {
    await tab.open("/list/full");
    await tab.block();
    await tab.click("set next");
    await expect(page.locator("#blocker")).toHaveText("blocked");
    await tab.shows({ page: 1 });
    expect(await tab.runs()).toBe(1);
  });

  test.describe(() => {
    test.use({ expectedErrors: /status of 500|Unexpected Server Error/ });
    test("by a failure", async ({ tab, page }) => {
      await tab.open("/list/full");
      await page.evaluate(() => hook.set({ q: "fail" }));
      await page.getByRole("alert").waitFor();
      await tab.click("bare full");
      await tab.shows({ q: "" });
    });
  });
});

for (const hash of ["", "#top"])
  test(`a slider that previews while it is dragged loads once on release (hash: "${hash}")`, async ({
    tab,
    page,
  }) => {
    await tab.open(`/list/full${hash}`);
    await page.evaluate(() => hook.set({ level: 5 }, { shallow: true }));
    await tab.shows({ level: 5 });
    await tab.load(() => page.evaluate(() => hook.set({ level: 5 }, { shallow: false })));
    expect([(await tab.read("loaded")).level, await tab.runs()]).toEqual([5, 2]);
  });

test("a set that takes back a change on its way shows none of it, and adds no entry", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  const entries = await tab.entries();
  const release = await tab.hold();
  await page.evaluate(() => hook.set({ page: 2 }));
  await expect.poll(() => release.held.length).toBeGreaterThan(0);
  const givenUp = page.waitForEvent("requestfailed");
  await page.evaluate(() => hook.set({ page: 1 }));
  await givenUp;
  await tab.load(release);
  expect([(await tab.read("loaded")).page, await tab.entries()]).toEqual([1, entries]);
});

test("a set leaves out a parameter that the app has taken from the address bar", async ({
  tab,
  page,
}) => {
  await tab.open("/list/short?notice=saved&page=3");
  await page.evaluate(() => history.replaceState(history.state, "", "?page=3"));
  await tab.load("set next");
  expect(await tab.query).toBe("?page=4");
});

test("a button that Enter is held on stays under Safari's limit, and its last value arrives", async ({
  tab,
  page,
}) => {
  await tab.open("/list/full");
  await page.evaluate(() => {
    window.writes = 0;
    navigation.addEventListener("currententrychange", () => window.writes++);
  });
  await page.getByText("shallow level").focus();
  const start = Date.now();
  for (let press = 0; press < 150; press++) await page.keyboard.down("Enter");
  await tab.shows({ level: 150 });
  // The limit is 100 in 30 seconds: a first burst of about 20, and then one in 400 ms.
  expect(await page.evaluate(() => writes)).toBeLessThanOrEqual(22 + (Date.now() - start) / 400);
});

test("a debounced set does not put off an urgent one", async ({ tab, page }) => {
  await tab.open("/list/full");
  await page.evaluate(() => {
    hook.set({ level: 1 });
    hook.set({ q: "later" }, { debounce: 600_000 });
  });
  await tab.shows({ level: 1, q: "later" }, "loaded");
});

test("reset leaves the personal fields of a state alone", async ({ tab, page }) => {
  await tab.open("/shop?region=south&unit=lb");
  await tab.click("reset the shop");
  await tab.shows({ region: "north", unit: "lb" }, "shop");
  await tab.reload();
  expect(await tab.read("shop")).toEqual({ region: "north", unit: "lb" });
  await page.goto("/away?theme=dark");
  await tab.rest();
  await tab.click("reset the look");
  await tab.shows({ theme: "light" }, "look");
});

test("a restoring redirect keeps a final slash that the router shows", async ({ tab, page }, {
  project,
}) => {
  await tab.open("/list/wrapped?q=tea");
  await tab.leave();
  await page.evaluate(
    () => void (window.__remixRouter ?? __reactRouterDataRouter).navigate("/list/wrapped/"),
  );
  await tab.shows({ q: "tea" });
  const isShown = ["remix-classic", "react-router-8"].includes(project.name);
  await expect(page).toHaveURL(`/list/wrapped${isShown ? "/" : ""}?q=tea`);
});
