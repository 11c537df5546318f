import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { frameworks, rscBuild, staticBuilds } from "./frameworks.js";
import { mainFlows, signInOnLocalhost } from "./main-flows.js";
import { serveFixture, serveStatic } from "./serve.js";

/**
 * Runs the main flows on each build. `withTab(work)` gives `work` a tab without cookies, and
 * resolves to the errors that its pages reported.
 */
export function runMainFlows(withTab) {
  for (const build of [...frameworks, rscBuild, ...staticBuilds]) {
    describe(build.name, async () => {
      const hasServer = !staticBuilds.includes(build);
      const server = await (hasServer ? serveFixture(build) : serveStatic(build));
      after(() => server.stop());
      const origin = `http://localhost:${server.port}`;
      const check = (name, work) =>
        test(name, async () => assert.deepEqual(await withTab(work), []));

      for (const [name, flow] of Object.entries(mainFlows)) {
        check(name, (tab) => flow(tab, `${origin}/list/full`, "/list/full"));
      }
      if (hasServer) check("a sign-in holds on localhost", (tab) => signInOnLocalhost(tab, origin));
    });
  }
}
