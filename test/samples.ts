import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../scripts/run.js";
import { blocks, forFramework, fragments, pages, read, samples } from "../scripts/samples.js";

export { blocks, fragments, pages, read, samples };

const IN_TOOLTIPS = `
  import { defineState, stateHeaders } from "remix-cookie-state";
  import { cookieStateMiddleware, withCookieState } from "remix-cookie-state/build";
  import { cookieDefaults, createSealer, defineCookie, defineSession } from "remix-cookie-state/cookies";
  import { StateInputs, useCookieState } from "remix-cookie-state/react-router";
  import { createVisitor } from "remix-cookie-state/testing";
  import { cookieState } from "remix-cookie-state/vite";
  import { z } from "zod";
  import { orderList } from "./state/orders.server";
  declare const request: Request;
  declare const look: typeof orderList;
`;

/** The examples in the source's tooltips. Each is a file, with the names that it takes for granted. */
export const tooltipExamples = readdirSync(join(root, "packages"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => [...read(`packages/${file}`).matchAll(/@example\n(.*?)\*\//gs)])
  .map(([, example], index) => ({
    path: `app/tooltip-${index}.tsx`,
    code: IN_TOOLTIPS + example.replace(/^ *\* ?/gm, ""),
  }));

export function samplesFor(framework) {
  return forFramework([...samples, ...tooltipExamples], framework);
}

/** The fragments as modules, with the names that they take for granted. */
export function fragmentsFor(framework) {
  const names = { path: "app/fragments/names.d.ts", code: read("test/recipes/fragments.d.ts") };
  const modules = fragments.map((sample) => ({ ...sample, code: `${sample.code}export {};\n` }));
  return forFramework([names, ...modules], framework);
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
