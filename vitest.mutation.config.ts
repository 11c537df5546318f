import { defineConfig } from "vitest/config";
import { pinnedHosts, platformAlias } from "./vitest.config.js";

// The tests that `npm run mutate` runs. It names the path of the mutants in MUTATED.
// A mutant that survives waits for every test that reaches it, so those about other things are left out.

const [, name, folder = ""] = (process.env.MUTATED ?? "").split(/[\\/]/);
const HOSTS = "test/hosts/*.test.ts";
const FURTHER: Record<string, string[]> = {
  server: [HOSTS, "packages/server/{cookie,open,commit,entry}/*.test.{ts,tsx}"],
  boundary: [HOSTS],
  cookies: [HOSTS, "packages/cookies/{cookie,session}/*.test.ts", "packages/server/*.test.ts"],
  react: ["packages/react/store/*.test.tsx", "packages/react/hook/parent.test.tsx"],
};

// Only React Router has middleware, and only Remix leaves the server to guess a basename. The boundary has
// code for each mode.
const FRAMEWORKS: Record<string, string> = {
  cookies: "React Router 7",
  boundary: "Remix classic,Remix single fetch,React Router 7",
};

export default defineConfig({
  plugins: [pinnedHosts],
  resolve: { alias: platformAlias("node") },
  test: {
    include: [
      `packages/${name}/*.test.ts`,
      `packages/${name}/${folder}/**/*.test.{ts,tsx}`,
      ...(FURTHER[name!] ?? []),
    ],
    exclude: [
      "**/*properties.test.*",
      "packages/server/cm.test.ts",
      // These change the time zone, which a thread cannot.
      "packages/server/params/{values,pasted}.test.ts",
      "packages/react/hook/kits.test.tsx",
    ],
    isolate: false,
    env: { ONLY_HOSTS: FRAMEWORKS[name!] ?? "Remix single fetch" },
    testTimeout: 30_000,
    silent: true,
  },
});
