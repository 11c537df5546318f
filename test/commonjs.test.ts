import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { root } from "../scripts/run.js";
import { read } from "./samples.js";

// An app in CommonJS, below the folder that has Jest.
const cwd = join(root, "pinned/hosts/build");
const node = (...args) =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe" });
const PROGRAM = `
  const { defineState } = require("remix-cookie-state");
  const { createSealer, generateSecret } = require("remix-cookie-state/cookies");
  const { z } = require("zod");
  async function run() {
    const view = await defineState("a", z.object({ page: z.int().default(1) })).parse({ params: "page=3" });
    const sealer = createSealer({ secrets: [generateSecret()], encrypt: true });
    return sealer.open("a", await sealer.seal("a", view.state.page));
  }`;

beforeAll(() => {
  rmSync(cwd, { recursive: true, force: true });
  const installed = join(cwd, "node_modules/remix-cookie-state");
  mkdirSync(installed, { recursive: true });
  for (const part of ["dist", "package.json"])
    cpSync(join(root, part), join(installed, part), { recursive: true });
  cpSync(join(root, "node_modules/cookie"), join(cwd, "node_modules/cookie"), { recursive: true });
  writeFileSync(join(cwd, "package.json"), "{}");
});

test("require() loads the package", () => {
  expect(
    node(
      "--no-warnings",
      "--eval",
      `${PROGRAM}; run().then((page) => process.stdout.write("" + page))`,
    ),
  ).toBe("3");
});

test("Jest runs it with the manual's configuration", () => {
  const [, config] = /```js\n(\/\/ jest\.config\.cjs.*?)```/s.exec(read("docs/installing.md"));
  writeFileSync(join(cwd, "jest.config.cjs"), config);
  writeFileSync(
    join(cwd, "a.spec.js"),
    `${PROGRAM}; test("it", async () => expect(await run()).toBe(3));`,
  );
  expect(JSON.parse(node("../node_modules/jest/bin/jest.js", "--json"))).toMatchObject({
    success: true,
    numPassedTests: 1,
  });
});
