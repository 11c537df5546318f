import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { generateSecret } from "remix-cookie-state/cookies";

/** So that the demo needs no set-up. Git ignores the file. */
function localSecret(file = ".secret"): string {
  if (!existsSync(file)) writeFileSync(file, generateSecret(), { mode: 0o600 });
  return readFileSync(file, "utf8");
}

/** To rotate, put a new secret first: `COOKIE_SECRETS=new,old`. */
export const secrets: string[] = (process.env.COOKIE_SECRETS || localSecret()).split(",");
