// @ts-check
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { findChromium } from "../scripts/browser.js";
import { root } from "../scripts/run.js";
import { freePort, serve } from "./serve.js";

/**
 * Builds an app for production, serves it, and does the work with a browser.
 * @param {string} entry The app's file, from the root of the repository.
 * @param {(browser: import("@playwright/test").Browser, origin: string) => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function inChromium(entry, work) {
  const folder = join(root, ".cache/apps", entry);
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "index.html"),
    '<div></div><script type="module" src="/app.js"></script>',
  );
  await build({
    entryPoints: [join(root, entry)],
    outfile: join(folder, "app.js"),
    bundle: true,
    minify: true,
    format: "esm",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"' },
  });
  const server = await serve(process.execPath, [join(root, "e2e/serve-static.js"), folder], {
    port: await freePort(),
  });
  const browser = await chromium.launch({ executablePath: await findChromium() });
  try {
    await work(browser, server.origin);
  } finally {
    await browser.close();
    await server.stop();
  }
}
