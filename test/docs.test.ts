import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { afterEach, describe, expect, test, vi } from "vitest";
import { RECIPES } from "../scripts/fixtures.js";
import { root } from "../scripts/run.js";
import { Client, post, request, SECRET, visitSession } from "./browser.js";
import {
  blocks,
  fragments,
  fragmentsFor,
  pages,
  read,
  samples,
  samplesFor,
  writeApp,
} from "./samples.js";

afterEach(() => vi.unstubAllEnvs());

function expectSuccess(command, args, cwd) {
  const { status, stdout, stderr } = spawnSync(join(root, "node_modules/.bin", command), args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, OLD_SECRET: "old" },
  });
  expect(status, stdout + stderr).toBe(0);
}

const singleFetch = {
  path: "future.ts",
  code: `import "@remix-run/node";
    declare module "@remix-run/node" { interface Future { v3_singleFetch: true } }`,
};
const recipeTests = readdirSync(join(root, "test/recipes"))
  .filter((file) => !file.endsWith(".d.ts"))
  .map((file) => ({ path: `app/${file}`, code: read(`test/recipes/${file}`) }));

/** The app's own code that the samples import, and the tests that run them. */
function besideSamples(stub, except) {
  return [
    { path: "app/stub.js", code: stub },
    ...recipeTests.filter(({ path }) => path !== except),
  ];
}
const remixApp = writeApp(".cache/samples", [
  ...samplesFor("Remix"),
  ...besideSamples(
    `export { createRemixStub as createStub } from "@remix-run/testing";
    export { createCookie } from "@remix-run/node";
    export * from "@remix-run/react";
    export * from "remix-cookie-state/remix";`,
    "app/kits.test.jsx",
  ),
  singleFetch,
]);
const routerApp = writeApp("pinned/frameworks/react-router-7/samples", [
  ...samplesFor("React Router"),
  ...besideSamples(`export { createRoutesStub as createStub } from "react-router";
    export * from "react-router";
    export * from "remix-cookie-state/react-router";`),
]);

describe.for([
  ["Remix", remixApp, /from "(remix-cookie-state\/)?react-router"/],
  ["React Router", routerApp, /from "(@remix-run|remix-cookie-state\/remix)/],
])("on %s", ([framework, app, otherImport]) => {
  test("the samples compile, and import nothing of the other framework", () => {
    const own = samplesFor(framework);
    expect(own.length).toBeGreaterThan(30);
    expect(own.filter(({ code }) => otherImport.test(code))).toEqual([]);
    expectSuccess("tsc", [], app);
  });

  test("so do the fragments", () => {
    expect(fragments.length).toBeGreaterThan(5);
    const own = [...fragmentsFor(framework), ...(framework === "Remix" ? [singleFetch] : [])];
    expectSuccess("tsc", [], writeApp(`${relative(root, app)}-fragments`, own));
  });

  test("the recipes run", () => expectSuccess("vitest", ["run"], app));
});

/** Syntax errors, and what a formatter makes of half an object: a block, a label or a comparison. */
function findFaults(code, language) {
  const { diagnostics } = ts.transpileModule(code, {
    fileName: `sample.${language}`,
    reportDiagnostics: true,
    compilerOptions: { jsx: "preserve" },
  });
  const { statements } = ts.createSourceFile(`sample.${language}`, code, ts.ScriptTarget.Latest);
  const isMangled = (node) => ts.isBlock(node) || ts.isLabeledStatement(node);
  return [
    ...diagnostics.map(({ messageText }) => messageText),
    ...statements.filter(isMangled).map((node) => code.slice(node.pos, node.end)),
    ...(code.match(/ < typeof /g) ?? []),
  ];
}

test.for(["{ zoom: { shallow: true } }", "useCookieState < typeof list > (name);", "wrap(...);"])(
  "%s is no valid sample",
  (code) => expect(findFaults(code, "js")).not.toEqual([]),
);

test.for(pages)("every sample of %s is valid code", (page) => {
  for (const { language, code } of blocks.filter((block) => block.page === page)) {
    if (language === "sh") expect(spawnSync("bash", ["-n"], { input: code }).status, code).toBe(0);
    else if (/^[jt]sx?$/.test(language)) expect(findFaults(code, language), code).toEqual([]);
    else expect(["text", "mermaid"]).toContain(language);
  }
});

test("every recipe is a whole file, which a test or a flow runs", () => {
  const isRecipe = ({ page }) => page.startsWith("docs/recipes");
  const tests = readdirSync(join(root, "test")).filter((file) => file.endsWith(".test.ts"));
  const text = [...recipeTests, ...tests.map((file) => ({ code: read(`test/${file}`) }))]
    .map(({ code }) => code)
    .join();
  const isRun = ({ path }) =>
    RECIPES.test(path) || RegExp(`/${path.slice(4).replace(/\.tsx?$/, "")}(\\.tsx?)?"`).test(text);
  expect(fragments.filter(isRecipe)).toEqual([]);
  expect(samples.filter((sample) => isRecipe(sample) && !isRun(sample))).toEqual([]);
});

test("the recipe for signing in returns to the view, and to no other site", async () => {
  vi.stubEnv("COOKIE_SECRET", SECRET);
  const { loader, action } = await import(join(remixApp, "app/returning.ts"));
  const { auth } = await import(join(remixApp, "app/session.server.ts"));
  const browser = new Client();
  await visitSession(browser, auth, ({ data }) => data.basket.push("tea"));
  browser.take((await action({ request: post("/sign-in", "", browser.cookie) })).headers);
  expect(await visitSession(browser, auth)).toEqual({ user: "ada", basket: ["tea"] });
  const call = async (handler, request) =>
    (await handler({ request, params: {} }).catch((thrown) => thrown)).headers.get("location");
  const signIn = await call(loader, request("/orders?page=2&q=a+b"));
  expect(await call(action, post(signIn, ""))).toBe("/orders?page=2&q=a+b");
  for (const next of ["//other.test", "/\\other.test", "https://other.test", "/a%0Ab"]) {
    expect(await call(action, post(`/sign-in?next=${next}`, ""))).toBe("/orders");
  }
});

test.for(pages)("the links of %s lead somewhere", (page) => {
  for (const [, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(join(root, target)), target).toBe(true);
    if (!anchor) continue;
    const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
    expect(headings).toContain(anchor);
  }
});
