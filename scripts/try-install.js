// @ts-check
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "./run.js";

const MERGE = `
  import { defineState } from "remix-cookie-state";
  import "remix-cookie-state/cookies";
  import { z } from "zod";
  const list = defineState("list", z.object({ q: z.string().default(""), page: z.int().default(1) }));
  const cookie = (await list.toCookie({ q: "oslo" })).split(";")[0];
  const view = await list.parse({ cookie, params: "page=3" });
  process.stdout.write(list.toQueryString("/cities", view.state));
`;

/**
 * Runs a command in a new project that has these dependencies, and gives what a program in plain Node
 * then prints there.
 *
 * @param {string} command
 * @param {{ dependencies?: object, program?: string, env?: Record<string, string> }} options
 * @returns {string}
 */
export function tryCommand(command, { dependencies = {}, program = MERGE, env }) {
  const cwd = mkdtempSync(join(tmpdir(), "install-"));
  try {
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "app", dependencies }));
    run(command, { cwd, env });
    return execFileSync(process.execPath, ["--input-type=module", "--eval", program], {
      cwd,
      encoding: "utf8",
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/**
 * The same for installing the package with this machine's npm.
 *
 * @param {string} source
 * @param {Record<string, string>} dependencies
 * @param {string} [program]
 * @returns {string}
 */
export function tryInstall(source, dependencies = { zod: "^4" }, program = MERGE) {
  const command = `npm install --no-audit --no-fund --prefer-offline --loglevel=error "${source}"`;
  return tryCommand(command, { dependencies, program });
}
