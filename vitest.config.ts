import { createRequire } from "node:module";
import { join } from "node:path";
import { defineConfig, type Plugin } from "vitest/config";

const server = ["packages/{query,server,cookies,visitor,vite}/**/*.test.ts"];
const hosts = ["test/hosts/*.test.ts"];

// The oldest versions that package.json allows.
const lowest = [
  "zod",
  "react",
  "react-dom",
  "react-router",
  "react-router-dom",
  "@remix-run/react",
  "@remix-run/testing",
  "@testing-library/react",
];
const resolveLowest = createRequire(new URL("pinned/lowest/", import.meta.url)).resolve;
const lowestVersions = {
  name: "lowest-versions",
  enforce: "pre" as const,
  resolveId: (id: string) =>
    lowest.some((name) => `${id}/`.startsWith(`${name}/`)) ? resolveLowest(id) : undefined,
};

/** Leads the imports of zod to another version, which pinned/lowest has under this name. */
function otherZod(name: string): Plugin {
  const paths: Record<string, string> = { zod: "v4", "zod/mini": "v4-mini", "zod/v3": "v3" };
  return {
    name,
    enforce: "pre",
    resolveId: (id) => (id in paths ? resolveLowest(`${name}/${paths[id]}`) : undefined),
  };
}

const ofZod = ["packages/server/{params,schema,merge}/*.test.ts"];

// The versions of React Router and the server that only pinned/hosts has.
// Mutation testing runs a copy of this file, and names the original's folder.
const inPinnedHosts = join(
  process.env.PROJECT_ROOT ?? import.meta.dirname,
  "pinned/hosts/package.json",
);
export const pinnedHosts: Plugin = {
  name: "pinned-hosts",
  enforce: "pre",
  resolveId(id) {
    if (/^(react-router-\d|@hono\/)/.test(id)) return this.resolve(id, inPinnedHosts);
  },
};

/** Leads `#platform` to the source, where package.json leads it to the build. */
export function platformAlias(name: "node" | "web"): Record<string, string> {
  return {
    "#platform": join(import.meta.dirname, `packages/cookies/platform/platform-${name}.ts`),
  };
}

export default defineConfig({
  plugins: [pinnedHosts],
  resolve: { alias: platformAlias("node") },
  test: {
    // By default Vitest leaves one core free, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 30_000,
    silent: process.env.FUZZ_SECONDS ? false : "passed-only",
    projects: [
      { extends: true, test: { name: "node", isolate: false, include: server } },
      {
        extends: true,
        test: {
          name: "one-host",
          isolate: false,
          include: hosts,
          env: { ONLY_HOSTS: "Remix single fetch" },
        },
      },
      { extends: true, test: { name: "hosts", isolate: false, include: hosts } },
      {
        extends: true,
        test: {
          name: "remix-serve",
          isolate: false,
          include: [...server, ...hosts],
          setupFiles: "test/remix-globals.ts",
        },
      },
      {
        extends: true,
        test: { name: "hono", include: hosts, setupFiles: "test/hosts/hono.ts" },
      },
      {
        extends: true,
        resolve: { alias: platformAlias("web") },
        test: { name: "web-crypto", isolate: false, include: server },
      },
      {
        extends: true,
        test: {
          name: "hook",
          include: ["packages/{react,remix}/**/*.test.ts", "packages/**/*.test.tsx"],
        },
      },
      {
        extends: true,
        plugins: [lowestVersions],
        test: {
          name: "lowest",
          include: [
            "packages/server/**/*.test.ts",
            "packages/**/*.test.tsx",
            "test/peers/*.test.ts",
          ],
        },
      },
      {
        extends: true,
        plugins: [otherZod("zod-3")],
        test: { name: "zod-3", isolate: false, include: ["packages/server/**/*.test.ts"] },
      },
      {
        extends: true,
        plugins: [otherZod("zod-4.4")],
        test: { name: "zod-4.4", isolate: false, include: ofZod },
      },
      {
        extends: true,
        test: {
          name: "zod-compile",
          isolate: false,
          include: ofZod,
          setupFiles: "test/zod-compile.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "package",
          include: ["test/*.test.ts", "test/runtimes/*.test.ts"],
          testTimeout: 600_000,
        },
      },
      {
        extends: true,
        test: {
          name: "example-and-types",
          include: ["example-app/**/*.test.ts"],
          env: { COOKIE_SECRETS: "a secret for tests that has 32 characters" },
          typecheck: {
            enabled: true,
            include: ["test/*.test-d.ts*"],
            tsconfig: "test/tsconfig.json",
          },
        },
      },
    ],
  },
});
