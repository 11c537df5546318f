// What the random walks share.

// WALK_SEEDS=1-40 walks with each of those.
const [FIRST, LAST = FIRST] = (process.env.WALK_SEEDS ?? "5-8").split("-").map(Number);
export const SEEDS = Array.from({ length: LAST - FIRST + 1 }, (_, index) => FIRST + index);
export const STEPS = 70;

/** The current history entry, and whether there is one on either side of it. */
export const entryOf = (page) =>
  page.evaluate(() => ({
    id: navigation.currentEntry.key,
    back: navigation.canGoBack,
    forward: navigation.canGoForward,
  }));

/** Makes a tab click from inside the page, which is several times faster than moving a pointer. */
export function clickInside(tab) {
  tab.click = (name) =>
    tab.page.evaluate(
      (name) =>
        [...document.querySelectorAll("a, button")]
          .find((element) => element.textContent === name)
          .click(),
      name,
    );
}

/** The visitor's cookies. Without the probe, a request with them does not count as a run of the loader. */
export async function cookiesOf(context) {
  return (await context.cookies())
    .filter(({ name }) => name !== "probe")
    .map(({ name, value }) => `${name}=${value}`);
}
