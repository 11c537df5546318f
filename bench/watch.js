// @ts-check
import { inChromium } from "../e2e/in-chromium.js";
import { median, table } from "./measure.js";

/** @typedef {{ dom: number, paint: number, renders: number }} Change */

/**
 * In the page: changes one field once after each frame, for a second, as a slider does.
 * @returns {Promise<Change[]>}
 */
async function slide() {
  /** @type {{ renders: number, change(value: number): void }} */
  const app = Object(window);
  const shown = /** @type {HTMLElement} */ (document.getElementById("f0"));
  const paint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const changes = [];
  await paint();
  for (let frame = 0; frame < 60; frame++) {
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(shown, { subtree: true, childList: true, characterData: true });
    });
    app.renders = 0;
    const start = performance.now();
    app.change(Number(shown.textContent) + 1);
    await changed;
    const dom = performance.now() - start;
    await paint();
    changes.push({ dom, paint: performance.now() - start, renders: app.renders });
  }
  return changes;
}

const SIDES = {
  "This library, with `watch`": "watch",
  "This library, without": "all",
  nuqs: "nuqs",
};

/** @type {(values: number[]) => string} */
const mean = (values) => (values.reduce((sum, value) => sum + value) / values.length).toFixed(2);

await inChromium("bench/watch-app.jsx", async (browser, origin) => {
  const sides = [];
  for (const [title, path] of Object.entries(SIDES)) {
    const page = await browser.newPage();
    await page.goto(`${origin}/${path}`);
    await page.locator("#f0").waitFor();
    sides.push({ title, page, changes: /** @type {Change[]} */ ([]) });
  }
  for (let round = -3; round < 11; round++) {
    for (const { page, changes } of sides) {
      const own = await page.evaluate(slide);
      if (round >= 0) changes.push(...own);
    }
  }
  table(
    "One of fifty fields changes in each frame, in milliseconds",
    ["Page", "To the DOM, mean", "To the paint, median", "Renders, mean"],
    sides.map(({ title, changes }) => [
      title,
      mean(changes.map(({ dom }) => dom)),
      median(changes.map(({ paint }) => paint)),
      mean(changes.map(({ renders }) => renders)),
    ]),
  );
});
