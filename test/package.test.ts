import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { tarball } from "../scripts/fixtures.js";
import { root } from "../scripts/run.js";
import { bundle } from "../scripts/size.js";
import { tryInstall } from "../scripts/try-install.js";

const hook = {
  values: ["StateInputs", "useCookieState"],
  types: [
    "BindOptions",
    "BoundProps",
    "ControlEvent",
    "CookieState",
    "FieldControl",
    "SetOptions",
    "StateInputsProps",
  ],
};

const PLUMBING = ["cookie"];

// Names may be added here. Removing one breaks somebody's program.
const entries = {
  "remix-cookie-state": {
    file: "dist/server/index",
    needs: PLUMBING,
    values: [
      "StateError",
      "defineState",
      "readBoolean",
      "readInt",
      "readInt64",
      "readUint64",
      "stateHeaders",
    ],
    types:
      `ChildDefinition ChildView DataResult FieldOptions Format ItemFormat JsonResponse LoadOptions ParseInput Patch Problem RouteHeaders Source
      StateCookieOptions StateDefinition StateOf StateOptions StateSchema View ViewInit`.split(
        /\s+/,
      ),
  },
  "remix-cookie-state/cookies": {
    file: "dist/cookies/public",
    needs: PLUMBING,
    values: [
      "CookieError",
      "PERMANENT",
      "cookieDefaults",
      "createSealer",
      "defineCookie",
      "defineSession",
      "generateSecret",
    ],
    types:
      `Codec CookieAttributes CookieDefinition CookieErrorCode CookieOptions CookieResult Sealer
      SealerOptions Session SessionDefinition SessionOptions StandardSchema`.split(/\s+/),
  },
  "remix-cookie-state/vite": {
    file: "dist/vite/index",
    needs: [],
    values: ["cookieState"],
    types: ["CookieStatePlugin"],
  },
  "remix-cookie-state/build": {
    file: "dist/boundary/index",
    needs: PLUMBING,
    values: ["cookieStateMiddleware", "withCookieState"],
    types: ["ServerBuild"],
  },
  "remix-cookie-state/testing": {
    file: "dist/visitor/index",
    needs: PLUMBING,
    values: ["createVisitor"],
    types: ["Answer", "DataOf", "VisitOptions", "Visitor"],
  },
  "remix-cookie-state/remix": {
    file: "dist/remix/index",
    needs: ["@remix-run/react", "react"],
    ...hook,
  },
  "remix-cookie-state/react-router": {
    file: "dist/react-router/index",
    needs: ["react", "react-router"],
    ...hook,
  },
};

const declarations = Object.values(entries).map(({ file }) => join(root, `${file}.d.ts`));
const program = ts.createProgram(declarations, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();

test.for(Object.entries(entries))(
  "%s has its exports, each with a tooltip, as have their members",
  async ([name, { file, values, types }]) => {
    expect(Object.keys(await import(name)).sort()).toEqual(values);
    const exported = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(join(root, `${file}.d.ts`))),
    );
    expect(exported.map((symbol) => symbol.name).sort()).toEqual([...values, ...types].sort());
    for (const symbol of exported) {
      const target =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const members = checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(target));
      const isOurs = ({ declarations }) =>
        declarations?.[0].parent.members &&
        declarations[0].getSourceFile().fileName.includes("/dist/");
      const isObject = target.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
      for (const own of [target, ...(isObject ? members.filter(isOurs) : [])])
        expect(own.getDocumentationComment(checker), `${symbol.name}: ${own.name}`).not.toEqual([]);
    }
  },
);

test.for(Object.entries(entries))("%s imports only its own peers", async ([, { file, needs }]) => {
  const { metafile } = await build({
    entryPoints: [join(root, `${file}.js`)],
    bundle: true,
    format: "esm",
    packages: "external",
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.outputs)[0].imports.map(({ path }) => path);
  expect([...new Set(imports)].sort()).toEqual(needs);
  const hasVisitor = Object.keys(metafile.inputs).some((input) => input.includes("dist/visitor/"));
  expect(hasVisitor, "the code of the testing entry").toBe(file.includes("visitor"));
});

test.for(["remix", "react-router"])(
  "the hook for %s is within 12,200 bytes, and 12,600 with StateInputs, with no server code",
  async (entry) => {
    const from = `from "remix-cookie-state/${entry}"`;
    const { bytes, inputs, text } = await bundle(`export * ${from}`, root);
    expect(text, "a message for development").not.toContain("console.");
    expect((await bundle(`export { useCookieState } ${from}`, root)).bytes).toBeLessThanOrEqual(
      12_200,
    );
    expect(bytes).toBeLessThanOrEqual(12_600);
    expect(
      inputs.filter((input) => !/^<stdin>$|dist\/(query|react|remix|react-router)\//.test(input)),
    ).toEqual([]);
  },
);

test("the loader data of eight fields is under 600 bytes", async () => {
  const { defineState } = await import("remix-cookie-state");
  const { requestWith, schema, stateOf } = await import("../bench/workload.js");
  const issues = defineState("issues", schema, {
    fields: { page: { resetOn: ["q", "status", "labels", "sort"] } },
  });
  const view = await issues.load(requestWith(await issues.toCookie(stateOf(7))));
  expect(view.restored).toBe(true);
  expect(JSON.stringify(view.loaderData).length).toBeLessThan(600);
});

test("the tarball has only what users need", () => {
  const files = execFileSync("tar", ["-tzf", tarball], { encoding: "utf8" }).trim().split("\n");
  const rest = files.filter(
    (file) => !/^package\/dist\/([a-z-]+\/)+[a-z0-9-]+\.(js|js\.map|d\.ts)$/.test(file),
  );
  const docs = readdirSync(join(root, "docs"), { recursive: true })
    .filter((file) => file.includes("."))
    .map((file) => `package/docs/${file}`);
  expect(rest.sort()).toEqual([
    "package/CHANGELOG.md",
    "package/LICENSE",
    "package/README.md",
    ...docs.sort(),
    "package/package.json",
  ]);
});

test("the tarball installs outside the checkout, and plain Node runs the merge", () => {
  expect(tryInstall(tarball)).toBe("/cities?page=3&q=oslo");
});

test("it installs beside zod 3.25, and takes schemas from zod/v4", () => {
  const program = `
    import { defineState } from "remix-cookie-state";
    import { z as old } from "zod";
    import { z } from "zod/v4";
    const list = defineState("list", z.object({ open: z.stringbool().default(false) }));
    console.log((await list.parse({ params: "open=yes" })).state.open);
    try { defineState("old", old.object({})); } catch (error) { console.log(error.message); }
  `;
  expect(tryInstall(tarball, { zod: "3.25.76" }, program)).toMatch(/^true\n.*"zod\/v4"/);
});

test("the cookies install and run without zod", () => {
  const program = `
    import { readdirSync } from "node:fs";
    import { defineCookie } from "remix-cookie-state/cookies";
    console.log(defineCookie("a").name, ...readdirSync("node_modules").filter((name) => name[0] !== "."));
  `;
  expect(tryInstall(tarball, {}, program)).toBe("a cookie remix-cookie-state\n");
});

test.for([
  ["node", ["node"], "node"],
  ["a browser", ["browser"], "web"],
  ["workerd, also where a bundler adds the condition for Node", ["workerd", "node"], "web"],
])("the conditions of %s choose the cryptography", async ([, conditions, chosen]) => {
  const { metafile } = await build({
    entryPoints: [join(root, "dist/cookies/public.js")],
    bundle: true,
    platform: "neutral",
    conditions,
    external: ["cookie", "node:*"],
    write: false,
    metafile: true,
  });
  const platforms = Object.keys(metafile.inputs).filter((input) => input.includes("/platform-"));
  expect(platforms).toEqual([`dist/cookies/platform/platform-${chosen}.js`]);
});

test("a server bundle works with Remix's older `cookie`, which is what Vite then finds in the app", async () => {
  const ofRemix = createRequire(import.meta.url).resolve("@remix-run/server-runtime");
  const older = createRequire(ofRemix).resolve("cookie/package.json");
  expect(createRequire(older)(older).version).toMatch(/^0\./);
  const contents = `
    import { defineCookie } from "remix-cookie-state/cookies";
    const plan = defineCookie("plan", { secrets: ["x".repeat(32)], maxAge: 60, partitioned: true });
    const [pair, ...attributes] = (await plan.serialize("team")).split("; ");
    console.log(await plan.parse("plan=forged; a=1; " + pair), attributes.sort().join());
  `;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: "esm",
    platform: "node",
    alias: { cookie: join(older, "..") },
    write: false,
  });
  const options = { input: outputFiles[0].text, encoding: "utf8" };
  expect(execFileSync(process.execPath, ["--input-type=module"], options)).toBe(
    "team HttpOnly,Max-Age=60,Partitioned,Path=/,SameSite=None,Secure\n",
  );
});

test("a definition bundles for a browser, with no Node import and no warning", async () => {
  const { warnings, metafile } = await build({
    stdin: { contents: 'export { defineState } from "remix-cookie-state"', resolveDir: root },
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
  });
  expect([warnings, Object.values(metafile.outputs)[0].imports]).toEqual([[], []]);
});
