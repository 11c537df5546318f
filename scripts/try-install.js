import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "./run.js";

const PROGRAM = `
  import { defineState } from "remix-cookie-state";
  import "remix-cookie-state/cookies";
  import { z } from "zod";
  const list = defineState("list", z.object({ q: z.string().default(""), page: z.int().default(1) }));
  const cookie = (await list.toCookie({ q: "oslo" })).split(";")[0];
  const view = await list.parse({ cookie, params: "page=3" });
  process.stdout.write(list.toQueryString("/cities", view.state));
`;

/** Installs the package into an empty project, and gives what a merge in plain Node prints there. */
export function tryInstall(source) {
  const cwd = mkdtempSync(join(tmpdir(), "install-"));
  try {
    writeFileSync(join(cwd, "package.json"), "{}");
    run(`npm install --no-audit --no-fund --prefer-offline --loglevel=error "${source}" zod`, {
      cwd,
    });
    return execFileSync(process.execPath, ["--input-type=module", "--eval", PROGRAM], {
      cwd,
      encoding: "utf8",
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
