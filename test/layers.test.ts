import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { forbiddenImports } from "../scripts/layers.js";
import { root } from "../scripts/run.js";

test.for([
  ["server/a.ts", "../query/index.js", true],
  ["server/a.ts", "../query/link.js", false],
  ["server/a.ts", "zod", false],
  ["react/a.ts", "../server/index.js", false],
  ["react/a.ts", "react", true],
  ["react/hook/a.ts", "react", true],
  ["react/store/a.ts", "react", false],
  ["cookies/a.ts", "../query/index.js", false],
  ["cookies/seal/a.ts", "node:crypto", false],
  ["cookies/platform/a.ts", "node:crypto", true],
  ["query/a.ts", "./b.js", true],
  ["server/merge/a.ts", "../schema/model.js", true],
  ["server/schema/a.ts", "../merge/merge.js", false],
  ["server/a.ts", "./unlisted/b.js", false],
  ["unlisted/a.ts", "./b.js", false],
])("%s may import %s: %s", ([file, path, isAllowed]) => {
  const forbidden = forbiddenImports(file, `export type { A } from "${path}";`);
  expect(forbidden).toEqual(isAllowed ? [] : [path]);
});

test("the lint commands fail on an import upwards, and on a cycle", () => {
  const cwd = mkdtempSync(join(tmpdir(), "layers-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  cpSync(join(root, "biome.json"), join(cwd, "biome.json"));
  mkdirSync(join(cwd, "packages/query"), { recursive: true });
  const link = (name, path) =>
    writeFileSync(join(cwd, "packages/query", name), `export { a } from "${path}";\n`);
  const statuses = () => [
    spawnSync(join(root, "node_modules/.bin/biome"), ["lint", "--vcs-enabled=false"], { cwd })
      .status,
    spawnSync(process.execPath, [join(root, "scripts/check-layers.js")], { cwd }).status,
  ];
  link("a.ts", "./b.js");
  expect(statuses()).toEqual([0, 0]);
  link("b.ts", "./a.js");
  expect(statuses()).toEqual([1, 0]);
  link("b.ts", "../server/index.js");
  expect(statuses()).toEqual([0, 1]);
});
