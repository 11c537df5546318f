import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { SECRET } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";

beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => vi.useRealTimers());

const schema = z.object({ q: z.string().default(""), hidden: z.array(z.string()).default([]) });
const fetchedFrom = (page) => ({ "sec-fetch-dest": "empty", referer: `http://localhost${page}` });

/** The state after forty daily visits without a change. */
async function afterFortyDays(query, headers, { cookie, scope = null } = {}) {
  const list = defineState("renewed", schema, { fields: { hidden: { share: false } }, cookie });
  const loader = list.wrap((_args, view) => view.state, { scope });
  const visitor = createVisitor();
  let answer = await visitor.visit(loader, `/orders?${query}`);
  for (let day = 0; day < 40; day++) {
    vi.setSystemTime(Date.now() + 86_400_000);
    answer = await visitor.visit(loader, "/orders", { headers });
  }
  return answer.data;
}

test.for([
  ["a document", {}, {}],
  ["a link on another page", fetchedFrom("/dashboard"), {}],
  ["a document, with an encrypted cookie", {}, { cookie: { secrets: [SECRET], encrypt: true } }],
  ["a document, with a view in a slot", {}, { scope: "north" }],
])("a setting stays while the visitor comes back by %s", async ([, headers, options]) => {
  const { hidden } = await afterFortyDays(`hidden=total&q=${"a".repeat(400)}`, headers, options);
  expect(hidden).toEqual(["total"]);
});

test("a view without a setting expires, and a page that reloads its own data renews nothing", async () => {
  expect((await afterFortyDays("q=tea", {})).q).toBe("");
  expect((await afterFortyDays("hidden=total", fetchedFrom("/orders"))).hidden).toEqual([]);
});
