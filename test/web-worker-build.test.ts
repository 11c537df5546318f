import { join } from "node:path";
import { build } from "vite";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { root } from "../scripts/run.js";
import { request } from "./browser.js";

afterEach(() => vi.unstubAllEnvs());

test("a server that Vite has built for a web worker still knows when it is being prerendered", async () => {
  const outDir = join(root, ".cache/web-worker");
  await build({
    configFile: false,
    logLevel: "error",
    ssr: { target: "webworker", noExternal: true },
    build: { ssr: join(root, "dist/server/index.js"), outDir },
  });
  const { defineState } = await import(join(outDir, "index.js"));
  const list = defineState("list", z.object({ page: z.int().default(1) }));
  const isBuilt = async () => (await list.load(request())).loaderData["cookieState:list"].built;
  expect(await isBuilt()).toBeUndefined();
  vi.stubEnv("IS_RR_BUILD_REQUEST", "yes");
  expect(await isBuilt()).toBe(true);
});
