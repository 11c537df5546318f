import fc from "fast-check";
import { elsewhere, expect, test, viewWith } from "./tab";

const SEED = Number(process.env.WALK_SEED ?? 7);
const STEPS = 100;
const ACTIONS = `next set both tab tab reset type back back forward reload bare sibling revalidate
  own post`.split(/\s+/);

for (const [offset, mode] of ["full", "short"].entries()) {
  test(`a random walk with ${mode} links keeps both promises`, async ({
    tab,
    page,
    context,
    baseURL,
  }) => {
    test.setTimeout(300_000);
    const list = `${baseURL}/list/${mode}`;
    const steps = fc.sample(fc.tuple(fc.constantFrom(...ACTIONS), fc.constantFrom("a", "b", "c")), {
      seed: SEED + offset,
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
    async function travel(direction) {
      if (!(await entry())[direction]) return {};
      await tab.load(() => page.evaluate((direction) => history[direction](), direction));
      return views.get((await entry()).id);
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
      bare: () => load(`bare ${mode}`),
      revalidate: () => load("revalidate"),
      own: () => load("own parameter"),
      post: () => load("post"),
      async sibling(letter) {
        await sibling.open(`${list}?q=other${letter}&page=4&tab=${letter}`);
        await page.bringToFront();
        return load("revalidate");
      },
    };

    for (const [index, [action, letter]] of steps.entries()) {
      const step = `step ${index}, ${action}`;
      view = { ...view, ...(await actions[action](letter)) };
      await tab.shows(view);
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
