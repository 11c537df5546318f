import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { z } from "zod";
import { pairOf, post, request, setCookies } from "../../test/browser.js";
import { defineState } from "./index.js";

// What the Go package cm (github.com/fingon/lixie) did for 120 requests: inputs and outputs only.
const vectors = readFileSync(new URL("testing/cm.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const logs = defineState(
  "main.State",
  z.object({
    open: z.boolean().default(false),
    page: z.int().default(0),
    query: z.string().default(""),
    offset: z.int64().default(0n),
    before: z.uint64().default(0n),
    visits: z.int().default(0),
  }),
  {
    fields: {
      open: { key: "o" },
      page: { key: "p" },
      query: { key: "q", param: "search" },
      offset: { key: "i" },
      before: { key: "b" },
      visits: { key: "v", param: false },
    },
  },
);

/** Without the library, so that its reader cannot hide a fault of its writer. */
function decode(pair) {
  const json = Buffer.from(pair.slice(pair.indexOf("=") + 1), "base64").toString() || "{}";
  const exact = json.replace(/([{,]"[ib]":)(-?\d+)/g, '$1"$2"');
  return { o: false, p: 0, q: "", i: "0", b: "0", v: 0, ...JSON.parse(exact) };
}

test("all vectors are here", () => expect(vectors).toHaveLength(120));

test.for(vectors)("vector %#: $method $query", async (vector) => {
  const url = `/logs?${vector.query}`;
  const view = await logs.load(
    vector.method === "POST"
      ? post(url, vector.body, vector.cookieIn)
      : request(url, vector.cookieIn),
  );
  const { offset, before } = vector.state;
  expect(view.state).toEqual({ ...vector.state, offset: BigInt(offset), before: BigInt(before) });
  expect(view.changed).toBe(vector.changed);
  expect(view.problems).toEqual([]);
  expect(logs.toQueryString("/logs", view.state)).toBe(vector.link);
  const written = setCookies(await view.headers()).map((line) => decode(pairOf(line)));
  expect(written).toEqual(vector.cookieOut ? [decode(vector.cookieOut)] : []);
});
