import { expect, test } from "vitest";
import { cookieState } from "./index.js";

// The browser flows run on real builds with the plugin. These are the ids that the frameworks give it.

const { transform } = cookieState();
const CODE = "export const entry = {}, routes = {}; // a last line without an end";

test.for([
  "\0virtual:remix/server-build",
  "\0virtual:react-router/server-build",
  "\0virtual:react-router/server-build?route-ids=root,routes/a",
])("%j gains the boundary on lines of its own", (id) => {
  const [first, ...added] = transform(CODE, id).code.split("\n");
  expect([first, added.join("")]).toEqual([
    CODE,
    expect.stringContaining("withCookieState({ entry, routes });"),
  ]);
});

test.for([
  "\0virtual:react-router/server-manifest",
  "\0virtual:react-router/server-build-info",
  "/app/server-build.ts",
])("%j is left alone", (id) => {
  expect(transform(CODE, id)).toBeUndefined();
});
