// @ts-check
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../scripts/size.js";
import { table } from "./measure.js";

const SMALL_SCHEMA = `import * as z from "zod/mini";
  const schema = z.object({ q: z._default(z.string(), ""), page: z._default(z.int().check(z.gte(1)), 1) });`;
const SMALL_STATE = `${SMALL_SCHEMA} import { defineState } from "remix-cookie-state";
  export const list = defineState("list", schema);`;

const entries = {
  "useCookieState for Remix": 'export { useCookieState } from "remix-cookie-state/remix"',
  "with StateInputs": 'export * from "remix-cookie-state/remix"',
  "useCookieState for React Router":
    'export { useCookieState } from "remix-cookie-state/react-router"',
  "with StateInputs, for React Router": 'export * from "remix-cookie-state/react-router"',
  "Without a server: the hook, defineState and zod/mini": `${SMALL_STATE}
    export { useCookieState } from "remix-cookie-state/react-router";`,
  "of which zod/mini alone": `${SMALL_SCHEMA} export { schema };`,
  "nuqs: hook, serializer, five parsers, Remix adapter": `
    export { useQueryStates, createSerializer, parseAsString, parseAsInteger, parseAsBoolean, parseAsStringLiteral, parseAsNativeArrayOf } from "nuqs";
    export { NuqsAdapter } from "nuqs/adapters/remix";`,
};
const folder = fileURLToPath(new URL(".", import.meta.url));
const rows = [];
for (const [name, source] of Object.entries(entries)) {
  rows.push([name, (await bundle(source, folder)).bytes]);
}
table("In the browser, minified and gzipped", ["What", "Bytes"], rows);

/** @type {(title: string, source: string) => Promise<void>} */
async function listFiles(title, source) {
  const { parts } = await bundle(source, folder);
  /** @type {Map<string, { total: number, files: string[] }>} */
  const folders = new Map();
  const largestFirst = Object.entries(parts).sort(
    ([, a], [, b]) => b.bytesInOutput - a.bytesInOutput,
  );
  for (const [path, { bytesInOutput }] of largestFirst.filter(([, part]) => part.bytesInOutput)) {
    const name = dirname(path).replace(/.*(dist|node_modules)\//, "");
    const { total, files } = folders.get(name) ?? { total: 0, files: [] };
    const file = `${basename(path, ".js")} ${bytesInOutput}`;
    folders.set(name, { total: total + bytesInOutput, files: [...files, file] });
  }
  const lines = [...folders].map(([name, { total, files }]) => [name, total, files.join(", ")]);
  table(`${title}, minified and not gzipped`, ["Folder", "Bytes", "By file"], lines);
}

await listFiles("The hook", entries["with StateInputs"]);
await listFiles("A definition and zod/mini", SMALL_STATE);
