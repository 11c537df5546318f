import { inChromium } from "../e2e/in-chromium.js";
import { median, table } from "./measure.js";

const QUERY =
  "?assignee=&desc=true&labels=bug&labels=storage&page=2&q=disk+full&size=25&sort=created&status=open";

/** In the page: milliseconds from a click to the next paint, and to the paint of the loader's rows. */
async function click() {
  const paint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  // Longer than either side's limit on history writes asks for.
  await new Promise((resolve) => setTimeout(resolve, 150));
  const rows = document.querySelector("table");
  const loaded = new Promise((resolve) => {
    const observer = new MutationObserver(() => resolve(observer.disconnect()));
    observer.observe(rows, { attributeFilter: ["data-first"] });
  });
  const start = performance.now();
  const since = () => performance.now() - start;
  document.querySelector("button").click();
  const [next, all] = await Promise.all([paint().then(since), loaded.then(paint).then(since)]);
  return { next, all };
}

/** In the page: for the next key, milliseconds to the end of its handlers and to the paint. */
function watchKey() {
  window.renders = 0;
  window.key = new Promise((resolve) => {
    let start;
    const since = () => performance.now() - start;
    addEventListener("keydown", () => (start = performance.now()), { capture: true, once: true });
    addEventListener(
      "input",
      async () => {
        const script = since();
        await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
        const paint = since();
        // A render in a transition comes after the paint.
        await new Promise((waited) => setTimeout(waited, 20));
        resolve({ script, paint, renders: window.renders });
      },
      { once: true },
    );
  });
}

const SEARCHES = {
  "This library, with `settled`": "search-settled",
  "This library, without": "search",
  "nuqs, the table on all keys": "nuqs-search",
  "nuqs, the table on all but the search": "nuqs-search-apart",
};

/** @type {(browser: import("@playwright/test").Browser, origin: string) => Promise<void>} */
async function measureKeys(browser, origin) {
  const sides = [];
  for (const [title, path] of Object.entries(SEARCHES)) {
    const page = await browser.newPage();
    await page.goto(`${origin}/${path}${QUERY}`);
    await page.locator("input").press("End");
    sides.push({ title, page, keys: [] });
  }
  for (let round = -40; round < 201; round++) {
    for (const { page, keys } of sides) {
      await page.evaluate(watchKey);
      await page.keyboard.press(round % 2 ? "Backspace" : "a");
      const key = await page.evaluate(() => window.key);
      if (round >= 0) keys.push(key);
    }
  }
  table(
    "A key in a search box beside that table, in milliseconds",
    ["Page", "To the end of its handlers", "To the paint", "Renders of the table"],
    sides.map(({ title, keys }) => [
      title,
      ...["script", "paint", "renders"].map((member) => median(keys.map((key) => key[member]))),
    ]),
  );
}

await inChromium("bench/table-app.jsx", async (browser, origin) => {
  const sides = [];
  for (const name of ["ours", "nuqs"]) {
    const page = await browser.newPage();
    await page.goto(`${origin}/${name}${QUERY}`);
    await page.locator("table").waitFor();
    sides.push({ page, times: [] });
  }
  for (let round = -10; round < 41; round++) {
    for (const { page, times } of sides) {
      const time = await page.evaluate(click);
      if (round >= 0) times.push(time);
    }
  }
  const row = (title, member) => {
    const [ours, nuqs] = sides.map(({ times }) => median(times.map((time) => time[member])));
    return [title, ours, nuqs, `${(nuqs / ours).toFixed(2)}×`];
  };
  table(
    "A table of 500 links in Chromium, in milliseconds",
    ["From a click to", "This library", "nuqs", "Faster by"],
    [row("the next paint", "next"), row("the paint of the loader's rows", "all")],
  );
  await measureKeys(browser, origin);
});
