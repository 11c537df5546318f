import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../scripts/run.js";
import { Browser } from "./browser.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const read = (page) => readFileSync(join(root, page), "utf8");

/** A sample that starts with a path is that file of an app, and others can import it. */
const samples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => ({
    page,
    code,
    path:
      /^\/\/ (app\/\S+)/.exec(code)?.[1] ?? `app/${page.replace(/\W/g, "-")}-${index}.${extension}`,
  })),
);

function writeApp(folder, files) {
  const cwd = join(root, folder);
  rmSync(cwd, { recursive: true, force: true });
  const config = { path: "tsconfig.json", code: read("e2e/fixture/tsconfig.fixture.json") };
  for (const { path, code } of [
    ...files,
    config,
    { path: "vitest.config.js", code: "export default {};" },
  ]) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), code);
  }
  return cwd;
}

function expectSuccess(command, args, cwd) {
  const { status, stdout, stderr } = spawnSync(join(root, "node_modules/.bin", command), args, {
    cwd,
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
}

const isForRouter = ({ page }) => page === "docs/react-router.md";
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
