import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./browser.js";
import { installWithTarball, pack, tarball } from "./fixtures.js";
import { attempt, buildPackage, install, root, run } from "./run.js";

let passed = 0;
let failed = 0;

function check(command) {
  console.log(`\n> ${command}`);
  if (attempt(command)) passed++;
  else failed++;
}

/** Runs a test runner, and adds the counts of its report. A crash is a failure too. */
function suite(command, file, count) {
  const report = join(root, ".cache", file);
  rmSync(report, { force: true });
  console.log(`\n> ${command}`);
  const succeeded = attempt(command, { minutes: 30 });
  const [good, bad] = existsSync(report) ? count(JSON.parse(readFileSync(report, "utf8"))) : [0, 1];
  passed += good;
  failed += bad || +!(succeeded && good);
}

try {
  install();
  await ensureChromium();
  buildPackage();
  pack();
  // These builds take as long as all the other preparations, and have the second core.
  const routerBuilds = once(
    spawn(process.execPath, ["scripts/build-fixtures.js", "react-router"], {
      cwd: root,
      stdio: "inherit",
    }),
    "exit",
  );
  install(join(root, "e2e/lowest"));
  install(join(root, "e2e/hosts"));
  installWithTarball(join(root, "e2e/runtimes"));
  run("node scripts/build-fixtures.js remix");
  run("npm run --silent build -- --logLevel error", { cwd: join(root, "example-app") });

  check("npm run --silent lint");
  check("npx tsc && npx tsc -p example-app && npx tsc -p tsconfig.tools.json");
  check(`npx publint --strict "${tarball}"`);
  check(`npx attw --profile esm-only --format ascii "${tarball}"`);
  const [status] = await routerBuilds;
  if (status !== 0) throw new Error("Failed: the React Router fixtures' build");
  suite(
    "npx vitest run --reporter=dot --reporter=json --outputFile=.cache/vitest.json",
    "vitest.json",
    (report) => [report.numPassedTests, report.numFailedTests],
  );
  suite("npx playwright test", "playwright.json", ({ stats }) => [
    stats.expected,
    stats.unexpected + stats.flaky,
  ]);
} catch (error) {
  console.error(error.message);
  failed++;
}

console.log(`\n${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
