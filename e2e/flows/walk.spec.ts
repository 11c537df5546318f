import fc from "fast-check";
import { elsewhere, expect, test, viewWith } from "./tab";
import { clickInside, cookiesOf, entryOf, SEEDS, STEPS } from "./walking";

const ACTIONS = `next set both tab tab reset type back back forward reload bare sibling revalidate
  own post row save update more aside debounced leave turn dark missing replay anchor blocked
  broken suspend pane failOnce impatient polling`.split(/\s+/);
const OLD_CONTROLS = ["oldNext", "oldNext", "oldChip", "oldClear"];
const WRAPPED = ["deleteByForm", "deleteByFetcher", "tidy", "emptySearch"];
const MODES = {
  redirect: [...ACTIONS, ...OLD_CONTROLS],
  full: ACTIONS,
  short: ACTIONS,
  wrapped: [...ACTIONS, ...OLD_CONTROLS, ...WRAPPED, ...WRAPPED],
};

test.use({ expectedErrors: /status of (404|50[02])|Asked to fail|caught the following error/ });

for (const seed of SEEDS) {
  const [mode, choices] = Object.entries(MODES)[seed % Object.keys(MODES).length];
  const redirects = mode === "redirect" || mode === "wrapped";
  test(`random walk ${seed}, in the mode "${mode}", keeps both promises`, async ({
    tab,
    page,
    context,
    baseURL,
  }) => {
    test.setTimeout(300_000);
    const list = `${baseURL}/list/${mode}`;
    const steps = fc.sample(fc.tuple(fc.constantFrom(...choices), fc.constantFrom("a", "b", "c")), {
      seed,
      numRuns: STEPS,
    });
    const entry = () => entryOf(page);
    clickInside(tab);

    await tab.open(list);
    const sibling = await tab.sibling(list);
    await page.bringToFront();
    let view = await tab.read();
    const defaults = view;
    const views = new Map([[(await entry()).id, view]]);

    // The router cannot undo a blocked Back once the history has an entry that it has not made.
    let hasForeignEntry = false;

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
    /** Where a restore is a redirect, a bare link to the row that is open would clear the view. */
    async function closeRow() {
      if (!redirects || !page.url().includes("/row")) return;
      await move(() => page.evaluate((to) => navigate(hook.link({}, to)), `/list/${mode}`));
      views.set((await entry()).id, view);
    }
    async function openRow() {
      await closeRow();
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
    /** Navigates from any page, also one without a list, and waits until the router has arrived. */
    async function go(to, replace = true) {
      await page.evaluate(
        ([to, replace]) => {
          window.router = window.__remixRouter ?? __reactRouterDataRouter;
          return router.navigate(to, { replace });
        },
        [to, replace],
      );
      if (to === "/away") await tab.showsAway();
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
      async bare() {
        const clears = redirects && !page.url().includes("/row");
        await move(() => tab.click(`bare ${mode}`));
        return clears ? defaults : {};
      },
      oldNext: () => load("old next", { page: Math.min(view.page + 1, 20) }),
      oldChip: () => move(() => tab.click("old chip")).then(() => ({ tags: [] })),
      oldClear: () => move(() => tab.click("old clear")).then(() => defaults),
      deleteByForm: () => closeRow().then(() => load("delete by form")),
      deleteByFetcher: () => closeRow().then(() => load("delete by fetcher")),
      /** The loader redirects to the same view at a tidier address. */
      tidy: () => move(() => page.evaluate(() => navigate(`/list/wrapped${hook.link()}&untidy`))),
      /** A search box on another page is sent empty, which the loader tidies to the bare address. */
      async emptySearch() {
        await page.evaluate(() => navigate("/away"));
        await tab.showsAway();
        await page.evaluate(() => navigate("/list/wrapped?q=&untidy", { replace: true }));
        return defaults;
      },
      async anchor() {
        hasForeignEntry = true;
        await move(() => page.evaluate(() => location.assign(`#at-${Math.random()}`)));
      },
      /** A blocker stops Back, or a link, and the visitor stays. */
      async blocked(letter) {
        const { id, back } = await entry();
        const isBack = letter !== "a" && back && !hasForeignEntry;
        await tab.block();
        await page.evaluate((isBack) => {
          window.pops = 0;
          window.onpopstate = () => pops++;
          if (isBack) history.back();
          else navigate("/away");
        }, isBack);
        await page.waitForFunction((count) => pops === count && blocker.location, isBack ? 2 : 0);
        await page.evaluate(() => blocker.reset());
        await tab.click("block");
        expect((await entry()).id).toBe(id);
      },
      /** A value breaks the loader or the component, and the visitor leaves the error page. */
      async broken(letter) {
        const patch = { a: { q: "fail" }, b: { q: "crash" }, c: { tab: "crash" } }[letter];
        await page.evaluate((patch) => hook.set(patch, { replace: true }), patch);
        await page.getByRole("alert").waitFor();
        await page.evaluate(() => {
          window.router = window.__remixRouter ?? __reactRouterDataRouter;
          return router.navigate("/away", { replace: true });
        });
        await tab.showsAway();
        await page.evaluate((to) => router.navigate(to, { replace: true }), `/list/${mode}`);
      },
      /** A child suspends on two changes, and is closed before it has shown either. */
      async suspend(letter) {
        const other = view.tab === "a" ? "b" : "a";
        await tab.click("slow child");
        await tab.rest();
        await load(() => page.evaluate((q) => hook.set({ q }), view.q + letter));
        await page.locator("#suspended").waitFor({ state: "attached" });
        views.set((await entry()).id, { ...view, q: view.q + letter, page: 1 });
        await tab.click(`tab ${other}`);
        await tab.shows({ tab: other });
        await tab.click("slow child");
        return { q: view.q + letter, page: 1, tab: other };
      },
      /** A child route shows a 502 while the visitor filters. It leaves no entry to go back to. */
      async pane(letter) {
        const turn = (to) =>
          move(() => page.evaluate((to) => navigate(hook.link({}, to), { replace: true }), to));
        await turn(`/list/${mode}/pane`);
        await page.locator("#pane").waitFor();
        await load(() => page.evaluate((q) => hook.set({ q }, { replace: true }), view.q + letter));
        await turn(`/list/${mode}`);
        return { q: view.q + letter, page: 1 };
      },
      /** The loader fails once on a bare address. That shows the default view, or else an error page. */
      async failOnce() {
        await page.request.post("/runs");
        await go(`/guess/${mode}`, false);
        await page.waitForFunction(
          () => document.querySelector("[role=alert]") || hook.problems.length,
        );
        await page.evaluate(() => document.body.click());
        await go("/away");
        await go(`/list/${mode}`);
      },
      /** Four clicks on the menu's link, each before the view of the one before has arrived. */
      async impatient() {
        await go("/away", false);
        const isSlow = (url) =>
          /\.data|_data=routes%2Flist/.test(url.href) &&
          (!redirects || /[?&](?!_)\w+=/.test(url.href));
        const release = await tab.hold(isSlow);
        const hasArrived = () => page.locator("main").count();
        for (let click = 0; click < 4 && !(await hasArrived()); click++) {
          await page.evaluate((to) => void router.navigate(to, { replace: true }), `/list/${mode}`);
          await expect
            .poll(async () => release.held.length > click || !!(await hasArrived()), {
              intervals: [10],
            })
            .toBe(true);
        }
        release();
        await page.locator("main").waitFor();
        await page.unrouteAll({ behavior: "wait" });
        await go("/away");
        await go(`/list/${mode}`);
      },
      /** Another tab rests on another view, and revalidates by itself. */
      async polling(letter) {
        await sibling.open(`${list}?q=idle${letter}&level=99`);
        await page.evaluate(() => document.body.click());
        await tab.rest();
        await sibling.revalidate();
        await page.bringToFront();
      },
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
        await closeRow();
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
      const cookies = await cookiesOf(context);
      expect(
        { ...(await tab.read("loaded")), tab: view.tab },
        `${step}: the loader's data`,
      ).toEqual(view);
      if (redirects) {
        const params = new URLSearchParams(await page.locator("body").getAttribute("data-search"));
        const read = { tags: params.getAll("tags"), tab: params.get("tab") ?? "a" };
        expect(view, `${step}: the router's query`).toMatchObject(read);
      }
      expect(await viewWith(cookies, list), `${step}: coming back restores`).toEqual(view);
      expect(
        await elsewhere(await page.evaluate(() => location.href)),
        `${step}: an address means one view`,
      ).toEqual(view);
    }
  });
}
