// @ts-check
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { root } from "./run.js";

/** @typedef {{ imports: string[], packages: string[][], subfolders: string[] }} Layer */

/** @type {(cell: string) => string[]} */
const namesIn = (cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name);

/** @returns {Map<string, Layer>} The table of layers in the manual, by folder. */
function readLayers() {
  const page = readFileSync(join(root, "docs/contributors/contributing.md"), "utf8");
  const section = page.split("\n## ").find((text) => text.startsWith("Layers")) ?? "";
  const rows = section.split("\n").filter((line) => line.startsWith("| `"));
  return new Map(
    rows.map((row) => {
      const cells = row.split("|");
      const [, [folder], , imports, , subfolders] = cells.map(namesIn);
      // Each is a package's name, and then the one subfolder that may import it.
      const packages = cells[4].split(",").map(namesIn);
      return [folder, { imports, packages, subfolders }];
    }),
  );
}

const layers = readLayers();

/** @type {(path: string) => { folder: string, subfolder?: string }} */
function locate(path) {
  const [folder, subfolder] = posix.dirname(path).split("/");
  return { folder, subfolder };
}

/** @type {(file: string, specifier: string) => boolean} */
function mayImport(file, specifier) {
  const from = locate(file);
  const layer = layers.get(from.folder);
  if (!layer) return false;
  if (!specifier.startsWith(".")) {
    return layer.packages.some(
      ([name, subfolder]) =>
        name === specifier && (!from.subfolder || from.subfolder === subfolder),
    );
  }

  const target = posix.join(posix.dirname(file), specifier);
  const to = locate(target);
  if (to.folder !== from.folder) return layer.imports.some((name) => target === `${name}/index.js`);
  if (!to.subfolder) return true;
  const order = layer.subfolders;
  const reachable = from.subfolder ? order.slice(0, order.indexOf(from.subfolder) + 1) : order;
  return reachable.includes(to.subfolder);
}

/**
 * @param {string} file A path within `packages/`.
 * @param {string} source
 * @returns {string[]} Its imports that the layers forbid.
 */
export function forbiddenImports(file, source) {
  const specifiers = ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName);
  return specifiers.filter((specifier) => !mayImport(file, specifier));
}
