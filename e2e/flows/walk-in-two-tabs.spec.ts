import fc from "fast-check";
import { expect, test, viewWith } from "./tab";
import { clickInside, cookiesOf, entryOf, SEEDS, STEPS } from "./walking";

// A visitor goes back and forth between two tabs. Whenever the router rests, the address, the router's own
// query, the controls and the rows agree, and a bare visit restores what the visitor has last chosen.

const DEFAULTS = { q: "", page: 1, tab: "a", level: 0 };
const ACTIONS =
  `switchTab switchTab link set shallow shallow type density density theme back back forward
  reload bare revalidate idleReload fetcher action fetcherAction slowSet slowLink`.split(/\s+/);

/** The view that a query spells, if it is not bare. */
function viewIn(search) {
  const params = new URLSearchParams(search);
  const read = ([name, value]) => [name, value.constructor(params.get(name) ?? value)];
  return params.size ? Object.fromEntries(Object.entries(DEFAULTS).map(read)) : undefined;
}

/** One tab, and what the visitor has chosen in it. */
class Side {
  view = DEFAULTS;
  /** The view of each history entry. */
  entries = new Map();

  constructor(tab) {
    clickInside(tab);
    this.tab = tab;
    this.page = tab.page;
  }

  /** Takes a step that navigates, and waits until the page has the router's new location. */
  async move(step) {
    await this.page.evaluate(() => {
      window.router = window.__remixRouter ?? __reactRouterDataRouter;
      window.from = router.state.location;
    });
    await step();
    await this.page.waitForFunction(
      () => router.state.location !== from && locationKey === router.state.location.key,
    );
  }

  async travel(direction) {
    if (!(await entryOf(this.page))[direction]) return {};
    await this.page.evaluate(() => document.body.click());
    await this.move(() => this.page.evaluate((direction) => history[direction](), direction));
    return this.entries.get((await entryOf(this.page)).id);
  }

  /** Takes the first step, and the second while the answer to the first is held back. */
  async slowly(first, second) {
    const release = await this.tab.hold();
    await this.tab.click(first);
    await expect.poll(() => release.held.length, { intervals: [10] }).toBeGreaterThan(0);
    await this.tab.click(second);
    release();
    await this.tab.rest();
    await this.page.unrouteAll({ behavior: "wait" });
  }

  async expectAgreement(step) {
    const { tab, page, view } = this;
    await tab.shows(view);
    const seen = async () => ({
      address: viewIn(await tab.query),
      router: viewIn(await page.locator("body").getAttribute("data-search")),
      control: await page.getByLabel("debounced").inputValue(),
      // The loader does not depend on the shallow field.
      rows: { ...(await tab.read("loaded")), tab: view.tab },
    });
    await expect
      .poll(seen, { message: step, intervals: [20] })
      .toMatchObject({ address: view, router: view, control: view.q, rows: view });
    this.entries.set((await entryOf(page)).id, view);
  }
}

for (const seed of SEEDS) {
  const mode = ["full", "short"][seed % 2];
  test(`random walk ${seed} in two tabs, with ${mode} links`, async ({ tab, context, baseURL }) => {
    test.setTimeout(300_000);
    const list = `${baseURL}/list/${mode}`;
    let [own, other] = [new Side(await tab.open(list)), new Side(await tab.sibling(list))];
    const look = { theme: "light", density: "roomy" };
    const load = (step, change) => own.tab.load(step).then(() => change);
    const nextPage = () => Math.min(own.view.page + 1, 20);

    /** Chooses one value of a setting after another, as somebody does who tries them. */
    async function choose(name, values) {
      for (const value of values) {
        await own.tab.click(`set ${value}`);
        await own.tab.shows({ [name]: value }, "look");
        look[name] = value;
      }
    }

    /** Each takes its step, and gives what should change in the tab. `choice` is 0, 1 or 2. */
    const actions = {
      async switchTab() {
        [own, other] = [other, own];
        await own.page.bringToFront();
        await own.page.keyboard.press("Shift");
      },
      link: () => load("next", { page: nextPage() }),
      set: () => load("set next", { page: nextPage() }),
      shallow: (choice) =>
        own.tab.click(`tab ${"abc"[choice]}`).then(() => ({ tab: "abc"[choice] })),
      async type(choice) {
        const box = own.page.getByLabel("debounced");
        await box.focus();
        for (const key of ["End", "x", "Backspace", `${choice}`]) await box.press(key);
        await box.blur();
        return { q: own.view.q + choice, page: 1 };
      },
      density: (choice) =>
        choose("density", [["compact"], ["roomy"], ["compact", "roomy"]][choice]),
      theme: (choice) => choose("theme", [["dark"], ["light"], ["dark", "light"]][choice]),
      back: () => own.travel("back"),
      forward: () => own.travel("forward"),
      reload: () => load(() => own.page.reload()),
      bare: () => own.move(() => own.tab.click(`bare ${mode}`)),
      revalidate: () => load("revalidate"),
      idleReload: () => other.tab.revalidate().then(() => ({})),
      async fetcher() {
        await own.tab.click("more");
        await own.tab.shows({ page: nextPage(), q: own.view.q }, "more");
      },
      action: () => load("post"),
      fetcherAction: () => load("save aside"),
      async slowSet(choice) {
        const shown = "abc"[choice];
        await own.slowly("set next", `tab ${shown}`);
        // Each of the two changes has a history entry.
        const first = await own.page.evaluate(
          (back) => navigation.entries()[navigation.currentEntry.index - back].key,
          Number(shown !== own.view.tab),
        );
        own.entries.set(first, { ...own.view, page: nextPage() });
        return { page: nextPage(), tab: shown };
      },
      async slowLink() {
        await own.slowly("next", "set compact");
        look.density = "compact";
        return { page: nextPage() };
      },
    };

    for (const side of [own, other]) await side.expectAgreement("the start");
    const steps = fc.sample(fc.tuple(fc.constantFrom(...ACTIONS), fc.integer({ min: 0, max: 2 })), {
      seed,
      numRuns: STEPS,
      unbiased: true,
    });
    for (const [index, [action, choice]] of steps.entries()) {
      const step = `step ${index}, ${action}`;
      await test.step(step, async () => {
        const change = await actions[action](choice);
        own.view = { ...own.view, ...change };
        for (const side of [own, other]) await side.expectAgreement(step);
        const restored = async () => {
          const cookies = await cookiesOf(context);
          return {
            view: await viewWith(cookies, list),
            look: await viewWith(cookies, list, "look"),
          };
        };
        await expect
          .poll(restored, { message: `${step}: a bare visit`, intervals: [20] })
          .toMatchObject({ view: own.view, look });
      });
    }
  });
}
