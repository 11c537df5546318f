import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../scripts/run.js";
import { Browser } from "./browser.js";
import { pages, read, samples, writeApp } from "./samples.js";

function expectSuccess(command, args, cwd) {
  const { status, stdout, stderr } = spawnSync(join(root, "node_modules/.bin", command), args, {
    cwd,
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
}

const isForRouter = ({ page }) => /react-router|without-a-server/.test(page);
const remixApp = writeApp(
  ".cache/samples",
  samples.filter((sample) => !isForRouter(sample)),
);

test("the samples for Remix compile", () => {
  expect(samples.length).toBeGreaterThan(10);
  expectSuccess("tsc", [], remixApp);
});

test("the samples for React Router compile", () => {
  const files = samples.filter(
    (sample) => isForRouter(sample) || sample.path.endsWith(".server.ts"),
  );
  expectSuccess("tsc", [], writeApp("e2e/frameworks/react-router-7/samples", files));
});

test("the recipe for testing passes", () => expectSuccess("vitest", ["run"], remixApp));

test("the recipe for node:http remembers a view", async () => {
  const { server } = await import(join(remixApp, "app/server.ts"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = new Browser();
  try {
    for (const path of ["/?q=a?b&page=3", "/"]) {
      const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
        headers: { cookie: browser.cookie },
      });
      browser.take(response.headers);
      expect(await response.json()).toEqual({ q: "a?b", page: 3 });
      expect(response.headers.get("vary")).toBe("Cookie");
    }
  } finally {
    server.close();
  }
});

test.for(pages)("the links of %s lead somewhere", (page) => {
  for (const [, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]+)#?([^)]*)\)/g)) {
    const target = join(dirname(page), file);
    expect(existsSync(join(root, target)), target).toBe(true);
    if (!anchor) continue;
    const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w ]/g, "")
        .replaceAll(" ", "-"),
    );
    expect(headings).toContain(anchor);
  }
});
