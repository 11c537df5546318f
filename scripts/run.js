import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a shell command with a time limit, and says whether it succeeded.
 * @param {string} command
 * @param {{ cwd?: string, minutes?: number, env?: Record<string, string> }} [options]
 * @returns {boolean}
 */
export function attempt(command, { cwd = root, minutes = 10, env } = {}) {
  const { status } = spawnSync(command, {
    cwd,
    shell: true,
    stdio: "inherit",
    timeout: minutes * 60_000,
    env: { ...process.env, ...env },
  });
  return status === 0;
}

export function run(command, options) {
  if (!attempt(command, options)) throw new Error(`Failed: ${command}`);
}

/** Does the work unless it was last done in this folder for the same files. */
export function whenChanged(folder, name, files, work) {
  const stamp = join(folder, "node_modules", `.${name}-stamp`);
  const hash = createHash("sha256");
  for (const file of files) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  work();
  writeFileSync(stamp, digest);
}

/** Installs a folder's locked dependencies, unless they are there. */
export function install(folder = root) {
  whenChanged(folder, "install", [join(folder, "package-lock.json")], () =>
    run("npm ci --include=dev --no-audit --no-fund --loglevel=error", { cwd: folder }),
  );
}

export function buildPackage() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run("npm run --silent build");
}
