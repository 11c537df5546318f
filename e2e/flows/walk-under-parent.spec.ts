import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, Tab, test, viewWith } from "./tab";
import { clickInside, cookiesOf, entryOf, SEEDS, STEPS } from "./walking";

// The random walk on a layout with a parent's state, two pages under it, and an index without a list.

const MODES = ["full", "short", "redirect", "always", "mixed"];
const PAGES = ["sales", "refunds"];
const PARENT = { days: 7, region: "all", chart: "bars" };
const CHILD = { q: "", city: "", page: 1, zoom: 1 };
const CAUSES = { city: ["region"], page: ["days", "region"], zoom: ["days", "chart"] };

const ON_ANY_PAGE = `setDays linkDays formRegion setChart resetFilters open open open openWithDays
  setAndOpen openAndSet back back forward reload revalidate otherTab leave`.split(/\s+/);
const ON_A_LIST = "next next next setPage type city city zoom zoom post bare".split(" ");

/** What the visitor has chosen. A list that is not on screen has the parent's values that it was left with. */
class Model {
  parent = PARENT;
  /** The page on screen, or "" for the index. */
  page = "";
  lists = Object.fromEntries(PAGES.map((name) => [name, { view: CHILD, under: PARENT }]));

  /** The view that a list has under the present parent. */
  viewOf(name) {
    const { view, under } = this.lists[name];
    const isOutdated = (field) =>
      CAUSES[field]?.some((cause) => under[cause] !== this.parent[cause]);
    return Object.fromEntries(
      Object.entries(view).map(([field, value]) => [
        field,
        isOutdated(field) ? CHILD[field] : value,
      ]),
    );
  }

  get view() {
    return this.page ? this.viewOf(this.page) : undefined;
  }

  /** Changes the list on screen, and notes the parent that it is shown under. */
  set(patch = {}) {
    if (this.page) this.lists[this.page] = { view: { ...this.view, ...patch }, under: this.parent };
  }

  show({ page = this.page, parent = {}, view }) {
    this.page = page;
    this.parent = { ...this.parent, ...parent };
    this.set(view);
  }
}

for (const seed of [...SEEDS, SEEDS.at(-1) + 1]) {
  const mode = MODES[seed % MODES.length];
  test(`random walk ${seed} under a parent, in the mode "${mode}"`, async ({
    tab,
    page,
    context,
    baseURL,
  }) => {
    test.setTimeout(300_000);
    const pathOf = (name) => `/office/${mode}${name && "/"}${name}`;
    const model = new Model();
    const entries = new Map();
    clickInside(tab);

    async function arrive() {
      await page.waitForFunction(
        (name) => (document.querySelector("main")?.dataset.name ?? "") === name,
        model.page,
      );
      await tab.shows(model.parent, "filters");
      await tab.shows({ days: model.parent.days, region: model.parent.region }, "layout");
      if (model.page) await tab.shows(model.view);
      // A shallow change reaches the address only after the throttle.
      await page.waitForFunction(
        (chart) => (new URLSearchParams(location.search).get("chart") ?? "bars") === chart,
        model.parent.chart,
      );
      entries.set((await entryOf(page)).id, {
        page: model.page,
        parent: model.parent,
        view: model.view,
      });
    }
    /** Takes a step that navigates, and waits until the page has the router's new location. */
    async function move(step, argument) {
      await page.evaluate(() => {
        window.router = window.__remixRouter ?? __reactRouterDataRouter;
        window.from = router.state.location;
      });
      await (typeof step === "string" ? tab.click(step) : page.evaluate(step, argument));
      await page.waitForFunction(
        () => router.state.location !== from && locationKey === router.state.location.key,
      );
    }
    function setParent(parent) {
      model.show({ parent });
      return page.evaluate((patch) => filters.set(patch), parent);
    }
    function setChild(patch, resets) {
      if (!isDeepStrictEqual({ ...model.view, ...patch }, model.view))
        model.set({ ...patch, ...resets });
      return page.evaluate((patch) => hook.set(patch), patch);
    }
    async function travel(direction) {
      if (!(await entryOf(page))[direction]) return;
      await move((direction) => history[direction](), direction);
      model.show(entries.get((await entryOf(page)).id));
    }
    const daysOf = (choice) => [7, 30, 90][choice];
    const otherPage = (choice) =>
      [...PAGES, ""].filter((name) => name !== model.page)[+(choice === 2)];

    /** Each takes its step, and tells the model. `choice` is 0, 1 or 2. */
    const actions = {
      setDays: (choice) => setParent({ days: daysOf(choice) }),
      setChart: (choice) => setParent({ chart: ["bars", "pie", "line"][choice] }),
      async linkDays(choice) {
        await move(`${daysOf(choice)} days`);
        model.show({ parent: { days: daysOf(choice) } });
      },
      /** A GET form cannot know whether its control has changed, so it resets what depends on that. */
      async formRegion(choice) {
        const region = ["all", "north", "south"][choice];
        await move(`region ${region}`);
        model.show({ parent: { region }, view: { city: "", page: 1 } });
      },
      async resetFilters() {
        await page.evaluate(() => filters.reset());
        model.show({ parent: PARENT });
      },
      async open(choice) {
        const name = otherPage(choice);
        await move((to) => navigate(to), pathOf(name));
        model.show({ page: name });
      },
      async openWithDays(choice) {
        const [name, days] = [otherPage(choice), model.parent.days === 30 ? 7 : 30];
        await move(([days, to]) => navigate(filters.link({ days }, to)), [days, pathOf(name)]);
        model.show({ page: name, parent: { days } });
      },
      /** The visitor leaves before the change has navigated. */
      async setAndOpen(choice) {
        const [name, days] = [otherPage(choice), model.parent.days + 1];
        await move(
          ([days, to]) => {
            filters.set({ days });
            navigate(to);
          },
          [days, pathOf(name)],
        );
        model.show({ parent: { days } });
        model.show({ page: name });
      },
      /** The visitor changes the parent while another list is on its way. */
      async openAndSet() {
        const name = otherPage(0);
        const release = await tab.hold();
        await page.evaluate((to) => void navigate(to), pathOf(name));
        await expect.poll(() => release.held.length, { intervals: [10] }).toBeGreaterThan(0);
        const left = model.page;
        model.show({ page: name });
        model.page = left;
        await setParent({ days: model.parent.days + 1 });
        model.show({ page: name });
        release();
        await arrive();
        await page.unrouteAll({ behavior: "wait" });
      },
      back: () => travel("back"),
      forward: () => travel("forward"),
      reload: () => tab.reload(),
      revalidate: () => (model.page ? tab.load("revalidate") : undefined),
      /** Another tab changes the parent on the index. The visitor then goes on here. */
      async otherTab(choice) {
        const sibling = new Tab(await context.newPage());
        const days = 100 + choice;
        await sibling.open(`${baseURL}${pathOf("")}?days=${days}`);
        await sibling.page.close();
        await page.evaluate(() => document.body.click());
        await tab.rest();
      },
      /** The visitor leaves the layout, and comes back to a list by a bare link. */
      async leave(choice) {
        await page.evaluate(() => navigate("/away"));
        await tab.showsAway();
        const name = PAGES[choice % 2];
        await page.evaluate(
          (to) => (window.__remixRouter ?? __reactRouterDataRouter).navigate(to, { replace: true }),
          pathOf(name),
        );
        model.show({ page: name });
      },
      async next() {
        await move("next");
        model.set({ page: model.view.page + 1 });
      },
      setPage: (choice) => setChild({ page: choice + 2 }),
      city: (choice) => setChild({ city: ["", "Turku", "Oslo"][choice] }, { page: 1 }),
      zoom: (choice) => setChild({ zoom: choice + 2 }),
      async type(choice) {
        const q = `${model.view.q}${choice}`;
        await page.getByLabel("search").fill(q);
        model.set({ q, page: 1 });
      },
      post: () => tab.load("post"),
      async bare() {
        await move((to) => navigate(to), pathOf(model.page));
        if (mode === "redirect") model.show({ parent: PARENT, view: CHILD });
      },
    };

    const stranger = await Promise.all(
      PAGES.map((name) =>
        fetch(`${baseURL}${pathOf(name)}?days=1&region=x&chart=x&q=x&city=x&page=9&zoom=9`),
      ),
    );
    const strangersCookies = stranger.flatMap(({ headers }) =>
      headers.getSetCookie().map((line) => line.split(";")[0]),
    );
    expect(new Set(strangersCookies.map((pair) => pair.split("=")[0])).size).toBe(6);

    await tab.open(pathOf(""));
    await arrive();
    const steps = fc.sample(fc.tuple(fc.nat(), fc.integer({ min: 0, max: 2 })), {
      seed,
      numRuns: STEPS,
      unbiased: true,
    });
    for (const [index, [pick, choice]] of steps.entries()) {
      const names = model.page ? [...ON_ANY_PAGE, ...ON_A_LIST] : ON_ANY_PAGE;
      const action = names[pick % names.length];
      const step = `step ${index}, ${action}`;
      await test.step(step, async () => {
        await actions[action](choice);
        await arrive();
      });

      const address = await page.evaluate(() => location.href);
      expect(
        await viewWith(strangersCookies, address, "filters"),
        `${step}: an address means one parent`,
      ).toEqual(model.parent);
      if (model.page) {
        expect(
          await viewWith(strangersCookies, address),
          `${step}: an address means one view`,
        ).toEqual(model.view);
        const { chart: _chart, zoom: _zoom, ...loaded } = { ...model.parent, ...model.view };
        expect(await tab.read("loaded"), `${step}: the loader's data`).toMatchObject(loaded);
      }
      const cookies = await cookiesOf(context);
      for (const name of PAGES) {
        expect(
          await viewWith(cookies, baseURL + pathOf(name), "loaded"),
          `${step}: coming back to ${name}`,
        ).toEqual({ ...model.parent, ...model.viewOf(name) });
      }
    }
  });
}
