// @ts-check
import { join } from "node:path";
import { frameworks, quickProjects, rscBuild } from "../e2e/frameworks.js";
import { ensureChromium } from "./browser.js";
import { installWithTarball, pack, startFixtureBuild, tarball } from "./fixtures.js";
import { buildPackage, install, root } from "./run.js";
import { Tally } from "./tally.js";

// `npm run test:matrix`: every check that `npm test` leaves out.
await Tally.of(async (tally) => {
  install();
  await ensureChromium();
  buildPackage();
  pack();
  const routersBuilt = startFixtureBuild("react-router-7", "react-router-8");
  install(join(root, "pinned/lowest"));
  install(join(root, "pinned/hosts"));
  installWithTarball(join(root, "pinned/runtimes"));
  await startFixtureBuild("remix");

  tally.check(`npx publint --strict "${tarball}"`);
  tally.check(`npx attw --profile esm-only --format ascii "${tarball}"`);
  await routersBuilt;
  const zods = ["zod-3", "zod-4.4", "zod-compile"];
  const units = ["hosts", "remix-serve", "hono", "web-crypto", "lowest", ...zods, "package"];
  tally.vitest(units.map((name) => `--project ${name}`).join(" "));
  const projects = [...frameworks.map(({ name }) => name), rscBuild.name, "without-server"];
  tally.playwright(projects.filter((name) => !quickProjects.includes(name)));
  const quickFrameworks = projects.filter((name) => quickProjects.includes(name));
  tally.playwright(quickFrameworks, '--grep "random walk"');
});
