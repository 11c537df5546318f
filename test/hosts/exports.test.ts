import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineState } from "../../packages/server/index.js";
import { createApp, HostClient, setups } from "./hosts.js";

// An export has no page on which to say that it has the default view, and it does not change the screen.

const orders = defineState("orders", z.object({ page: z.int().default(1) }));
const CSV = { "Content-Type": "text/csv" };
const DOWNLOAD = { ...CSV, "Content-Disposition": 'Attachment; filename="orders.csv"' };
const RESOURCE = { default: undefined };

async function visitorOnPage2() {
  const visitor = new HostClient();
  await visitor.visit(orders, "/?page=2");
  return visitor;
}

beforeEach(() => vi.spyOn(console, "error").mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

describe.for(setups)("$name", (setup) => {
  /** Asks for a bare address whose loader fails once. Gives the status, and the page of each run. */
  async function failOnce(toModules, options, headers = CSV) {
    const pages = [];
    const loader = orders.wrap((_args, view) => {
      if (pages.push(view.state.page) === 1) throw new Error("timed out");
      return new Response("rows", { headers });
    }, options);
    const app = createApp(setup, [{}, ...toModules(loader)]);
    return [(await (await visitorOnPage2()).ask(app, "/page")).status, pages];
  }

  test("a resource route answers with its first failure", async () => {
    expect(await failOnce((loader) => [{ loader, ...RESOURCE }])).toEqual([500, [2]]);
  });

  test("so does a call with `remember: false`", async () => {
    expect(await failOnce((loader) => [{ loader }], { remember: false })).toEqual([500, [2]]);
  });

  test("a second run that gives a download does not count", async () => {
    expect(await failOnce((loader) => [{ loader }], {}, DOWNLOAD)).toEqual([500, [2, 1]]);
  });

  test("a page runs again, and so does its layout without a component", async () => {
    expect(await failOnce((loader) => [{ loader }])).toEqual([200, [2, 1]]);
    expect(await failOnce((loader) => [{ loader, ...RESOURCE }, {}])).toEqual([200, [2, 1]]);
  });

  const loaders = {
    wrap: (headers) => orders.wrap(() => new Response("rows", { headers })),
    load: (headers) => async (args) =>
      (await orders.load(args)) && new Response("rows", { headers }),
    "view.headers": (headers) => async (args) =>
      new Response("rows", { headers: await (await orders.load(args)).headers({ headers }) }),
  };

  test.for(Object.keys(loaders))("a download stores nothing, with %s", async (way) => {
    async function pageAfter(headers) {
      const visitor = await visitorOnPage2();
      const app = createApp(setup, [{}, { loader: loaders[way](headers), ...RESOURCE }]);
      const response = await visitor.ask(app, "/page?page=1");
      expect(response.headers.get("Cache-Control")).toContain("private");
      return (await orders.parse(visitor)).state.page;
    }
    expect([await pageAfter(DOWNLOAD), await pageAfter(CSV)]).toEqual([2, 1]);
  });
});

test("without a framework, a download stores nothing either", async () => {
  const view = await orders.parse({ params: "page=2" });
  expect((await view.headers({ headers: DOWNLOAD })).has("Set-Cookie")).toBe(false);
});
