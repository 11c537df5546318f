import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../scripts/run.js";

export const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
export const read = (page) => readFileSync(join(root, page), "utf8");

const FIRST_LINE = /^\/\/ (\S+\.tsx?)(?: \((.+)\))?\n/;
// These are installed beside React Router alone.
const KITS = /from "(@radix-ui|@tanstack|@mui|react-day-picker)/;

/** A sample that starts with a path is that file of an app, and others can import it. */
export const samples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => {
    const [, path, only] = FIRST_LINE.exec(code) ?? [];
    return {
      page,
      code,
      path: path ?? `app/${page.replace(/\W/g, "-")}-${index}.${extension}`,
      only: KITS.test(code) ? "React Router" : only,
    };
  }),
);

const IN_TOOLTIPS = `
  import { defineState, stateHeaders } from "remix-cookie-state";
  import { cookieDefaults, createSealer, defineCookie, defineSession } from "remix-cookie-state/cookies";
  import { StateInputs, useCookieState } from "remix-cookie-state/react-router";
  import { z } from "zod";
  import { look } from "./state/look.server";
  import { orderList } from "./state/orders.server";
  declare const request: Request;
`;

/** The examples in the source's tooltips. Each is a file, with the names that it takes for granted. */
export const tooltipExamples = readdirSync(join(root, "packages"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => [...read(`packages/${file}`).matchAll(/@example\n(.*?)\*\//gs)])
  .map(([, example], index) => ({
    path: `app/tooltip-${index}.tsx`,
    code: IN_TOOLTIPS + example.replace(/^ *\* ?/gm, ""),
  }));

const FROM_SERVER = /FunctionArgs|^(redirect|data|createCookieSessionStorage)$/;

/** What the README tells a reader on Remix to do. */
function toRemix(code) {
  return code
    .replace(/\S+; \/\/ Remix: (\S+)$/gm, "$1;")
    .replace('"remix-cookie-state/react-router"', '"remix-cookie-state/remix"')
    .replace(/^(import(?: type)?) \{ (.*) \} from "react-router";$/gm, (_line, start, names) =>
      names
        .split(", ")
        .map(
          (name) =>
            `${start} { ${name} } from "@remix-run/${FROM_SERVER.test(name) ? "node" : "react"}";`,
        )
        .join("\n"),
    );
}

/** The samples as a reader on this framework takes them. */
export function samplesFor(framework) {
  return [...samples, ...tooltipExamples]
    .filter(({ only = framework }) => only === framework)
    .map((sample) => (framework === "Remix" ? { ...sample, code: toRemix(sample.code) } : sample));
}

export function writeApp(folder, files) {
  const cwd = join(root, folder);
  rmSync(cwd, { recursive: true, force: true });
  const config = JSON.parse(read("e2e/fixture/tsconfig.fixture.json"));
  const code = JSON.stringify({ ...config, include: ["."] });
  for (const file of [...files, { path: "tsconfig.json", code }]) {
    mkdirSync(dirname(join(cwd, file.path)), { recursive: true });
    writeFileSync(join(cwd, file.path), file.code);
  }
  return cwd;
}
