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

/** A sample that starts with a path is that file of an app, and others can import it. */
export const samples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => ({
    page,
    code,
    path:
      /^\/\/ (app\/\S+)/.exec(code)?.[1] ?? `app/${page.replace(/\W/g, "-")}-${index}.${extension}`,
  })),
);

export function writeApp(folder, files) {
  const cwd = join(root, folder);
  rmSync(cwd, { recursive: true, force: true });
  const config = { path: "tsconfig.json", code: read("e2e/fixture/tsconfig.fixture.json") };
  for (const { path, code } of [
    ...files,
    config,
    { path: "vitest.config.js", code: "export default {};" },
  ]) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), code);
  }
  return cwd;
}
