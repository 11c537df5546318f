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
const rows = [];
for (const [name, source] of Object.entries(entries)) {
  rows.push([name, (await bundle(source, fileURLToPath(new URL(".", import.meta.url)))).bytes]);
}
table("In the browser, minified and gzipped", ["What", "Bytes"], rows);
