import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { freePort, serve } from "../e2e/serve.js";
import { findChromium } from "../scripts/browser.js";
import { root } from "../scripts/run.js";
import { median, table } from "./measure.js";

const QUERY =
  "?assignee=&desc=true&labels=bug&labels=storage&page=2&q=disk+full&size=25&sort=created&status=open";
const folder = join(root, ".cache/bench-table");
mkdirSync(folder, { recursive: true });
writeFileSync(
  join(folder, "index.html"),
  '<div></div><script type="module" src="/app.js"></script>',
);
await build({
  entryPoints: [join(root, "bench/table-app.jsx")],
  outfile: join(folder, "app.js"),
  bundle: true,
  minify: true,
  format: "esm",
  jsx: "automatic",
  define: { "process.env.NODE_ENV": '"production"' },
});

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

const server = await serve(process.execPath, [join(root, "e2e/serve-static.js"), folder], {
  port: await freePort(),
});
const browser = await chromium.launch({ executablePath: await findChromium() });
try {
  const sides = [];
  for (const name of ["ours", "nuqs"]) {
    const page = await browser.newPage();
    await page.goto(`${server.origin}/${name}${QUERY}`);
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
} finally {
  await browser.close();
  await server.stop();
}
