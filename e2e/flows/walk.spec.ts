import fc from "fast-check";
import { elsewhere, expect, test, viewWith } from "./tab";

// WALK_SEEDS=1-40 walks with each of those.
const [FIRST, LAST = FIRST] = (process.env.WALK_SEEDS ?? "7-9").split("-").map(Number);
const STEPS = 70;
const ACTIONS = `next set both tab tab reset type back back forward reload bare sibling revalidate
  own post row save update more aside debounced leave turn dark missing replay`.split(/\s+/);

test.use({ expectedErrors: /status of 404/ });

for (let seed = FIRST; seed <= LAST; seed++) {
  const mode = seed % 2 ? "full" : "short";
  test(`random walk ${seed}, with ${mode} links, keeps both promises`, async ({
    tab,
    page,
    context,
    baseURL,
  }) => {
    test.setTimeout(300_000);
    const list = `${baseURL}/list/${mode}`;
    const steps = fc.sample(fc.tuple(fc.constantFrom(...ACTIONS), fc.constantFrom("a", "b", "c")), {
      seed,
      numRuns: STEPS,
    });
    const entry = () =>
      page.evaluate(() => ({
        id: navigation.currentEntry.key,
        back: navigation.canGoBack,
        forward: navigation.canGoForward,
      }));
    // From inside the page, which is several times faster than moving a pointer.
    tab.click = (name) =>
      page.evaluate(
        (name) =>
          [...document.querySelectorAll("a, button")]
            .find((element) => element.textContent === name)
            .click(),
        name,
      );

    await tab.open(list);
    const sibling = await tab.sibling(list);
    await page.bringToFront();
    let view = await tab.read();
    const defaults = view;
    const views = new Map([[(await entry()).id, view]]);

    const load = (step, change) => tab.load(step).then(() => change);
    /** Takes a step that may run no loader, and waits until the router has another location. */
    async function move(step) {
      await page.evaluate(() => {
        window.router = window.__remixRouter ?? __reactRouterDataRouter;
        window.from = router.state.location;
      });
      await step();
      await page.waitForFunction(
        () => router.state.location !== from && locationKey === router.state.location.key,
      );
      await tab.rest();
    }
    async function travel(direction) {
      if (!(await entry())[direction]) return {};
      await move(() => page.evaluate((direction) => history[direction](), direction));
      return views.get((await entry()).id);
    }
    async function openRow() {
      await move(() => tab.click("open row"));
      views.set((await entry()).id, view);
    }
    /** Sets a value beside a navigation, and returns by a bare link that takes the other's entry. */
    async function leaveFor(path, level) {
      await page.evaluate(
        ([path, level]) => {
          hook.set({ level });
          navigate(path);
        },
        [path, level],
      );
      await page.locator("main").waitFor({ state: "detached" });
      await page.evaluate((to) => navigate(to, { replace: true }), `/list/${mode}`);
      return { level };
    }
    /** Each takes its step, and gives what should change on screen. */
    const actions = {
      next: () => load("next", { page: Math.min(view.page + 1, 20) }),
      set: () => load("set next", { page: Math.min(view.page + 1, 20) }),
      both: () => load("both", { capitals: true, tags: [...view.tags, "x"], page: 1 }),
      tab: (letter) => tab.click(`tab ${letter}`).then(() => ({ tab: letter })),
      reset: () => tab.click("reset").then(() => defaults),
      type: (letter) =>
        load(() => page.getByLabel("typed").fill(view.q + letter), { q: view.q + letter, page: 1 }),
      back: () => travel("back"),
      forward: () => travel("forward"),
      reload: () => load(() => page.reload()),
      // From a row's bare address the query stays the same, and Remix runs no loader for the list.
      bare: () => move(() => tab.click(`bare ${mode}`)),
      revalidate: () => load("revalidate"),
      own: () => load("own parameter"),
      post: () => load("post"),
      async sibling(letter) {
        await sibling.open(`${list}?q=other${letter}&page=4&tab=${letter}`);
        await page.bringToFront();
        return load({ a: "revalidate", b: "own parameter", c: "save aside" }[letter]);
      },
      row: openRow,
      save: () => openRow().then(() => load("save row")),
      update: () => openRow().then(() => load("save and update", { level: 77 })),
      aside: () => load("save aside"),
      async more() {
        await tab.click("more");
        await tab.shows({ page: Math.min(view.page + 1, 20), q: view.q }, "more");
      },
      async debounced(letter) {
        await page.getByLabel("debounced").fill(view.q + letter);
        await openRow();
        await tab.shows({ q: view.q + letter }, "loaded");
        return { q: view.q + letter, page: 1 };
      },
      async replay() {
        const turn = (to) => page.evaluate((to) => navigate(to, { replace: true }), to);
        await page.evaluate((to) => navigate(to), `/replay/${mode}`);
        await page.waitForURL(/replay/);
        await tab.rest();
        for (const number of [2, 3, 2]) {
          await turn(await page.evaluate((page) => hook.link({ page }), number));
          await tab.shows({ page: number }, "loaded");
        }
        return load(() => turn(`/list/${mode}`), { page: 2 });
      },
      turn: () => load("set and turn", { level: 8, page: 4 }),
      dark: () => tab.click("set dark").then(() => tab.shows({ theme: "dark" }, "look")),
      leave: () => leaveFor("/away", view.level + 1),
      missing: () => leaveFor("/nowhere", view.level + 1),
    };

    for (const [index, [action, letter]] of steps.entries()) {
      const step = `step ${index}, ${action}`;
      await test.step(step, async () => {
        view = { ...view, ...(await actions[action](letter)) };
        await tab.shows(view);
      });
      views.set((await entry()).id, view);
      const cookies = (await context.cookies())
        .filter(({ name }) => name !== "probe")
        .map(({ name, value }) => `${name}=${value}`);
      expect(
        { ...(await tab.read("loaded")), tab: view.tab },
        `${step}: the loader's data`,
      ).toEqual(view);
      expect(await viewWith(cookies, list), `${step}: coming back restores`).toEqual(view);
      expect(
        await elsewhere(await page.evaluate(() => location.href)),
        `${step}: an address means one view`,
      ).toEqual(view);
    }
  });
}
