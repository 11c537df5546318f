// @ts-check
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.js";

/** @typedef {{ path: string, code: string, page?: string, only?: string }} Sample */

export const pages = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

/** @type {(page: string) => string} */
export const read = (page) => readFileSync(join(root, page), "utf8");

const FIRST_LINE = /^\/\/ (\S+\.tsx?)(?: \((.+)\))?\n/;
// These are installed beside React Router alone.
const KITS = /from "(@radix-ui|@tanstack|@mui|react-day-picker)/;

/** @type {{ page: string, language: string, code: string }[]} Every block of code in the manual. */
export const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    page,
    language,
    code,
  })),
);

/** @type {Sample[]} A sample that starts with a path is that file of an app. Any other is a fragment. */
const typescript = blocks
  .filter(({ language }) => /^tsx?$/.test(language))
  .map(({ page, language, code }, index) => {
    const [, path = `app/fragments/${index}.${language}`, only] = FIRST_LINE.exec(code) ?? [];
    return { page, code, path, only: KITS.test(code) ? "React Router" : only };
  });

export const samples = typescript.filter(({ code }) => FIRST_LINE.test(code));
export const fragments = typescript.filter((sample) => !samples.includes(sample));

const FROM_SERVER = /FunctionArgs|^(redirect|data|createCookieSessionStorage)$/;

/** @type {(code: string) => string} What the README tells a reader on Remix to do. */
function toRemix(code) {
  return code
    .replace(/\S+; \/\/ Remix: (\S+)$/gm, "$1;")
    .replace('"remix-cookie-state/react-router"', '"remix-cookie-state/remix"')
    .replace(
      /^(import(?: type)?) \{ (.*) \} from "react-router";$/gm,
      (_line, start, /** @type {string} */ names) =>
        names
          .split(", ")
          .map(
            (name) =>
              `${start} { ${name} } from "@remix-run/${FROM_SERVER.test(name) ? "node" : "react"}";`,
          )
          .join("\n"),
    );
}

/** @type {(given: Sample[], framework: string) => Sample[]} The samples as a reader on this framework takes them. */
export function forFramework(given, framework) {
  return given
    .filter(({ only = framework }) => only === framework)
    .map((sample) => (framework === "Remix" ? { ...sample, code: toRemix(sample.code) } : sample));
}
