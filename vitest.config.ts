import { defineConfig } from "vitest/config";

const server = ["packages/{query,server,cookies}/**/*.test.ts"];

export default defineConfig({
  test: {
    testTimeout: 30_000,
    projects: [
      { extends: true, test: { name: "node", include: server } },
      {
        extends: true,
        test: { name: "remix-serve", include: server, setupFiles: "test/remix-globals.ts" },
      },
      {
        extends: true,
        test: { name: "web-crypto", include: server, setupFiles: "test/no-node-crypto.ts" },
      },
      {
        extends: true,
        test: { name: "hook", include: ["packages/**/*.test.tsx"], environment: "jsdom" },
      },
      {
        extends: true,
        test: {
          name: "package",
          include: ["test/*.test.ts", "example-app/**/*.test.ts"],
          exclude: ["**/node_modules/**"],
          testTimeout: 600_000,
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
