import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { post, request } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";
import { ordersSchema } from "../testing/period.js";

afterEach(() => vi.restoreAllMocks());

const restore = "redirect-always";
const orders = defineState("always", ordersSchema, { restore });
const show = (_args, view) => ({ state: view.state });

/** Follows redirects as a browser does. Gives the addresses on the way, and the state at the end. */
async function follow(loader, visitor, url, headers = {}) {
  const way = [url];
  while (way.length < 20) {
    const answer = await visitor.visit(loader, way.at(-1), { headers });
    if (!answer.headers.has("Location")) return { way, state: answer.data.state };
    way.push(answer.headers.get("Location").replace("http://localhost", ""));
  }
  throw new Error(`A loop: ${way}`);
}

test.for([
  {},
  { referer: "http://localhost/orders?q=tea", "sec-fetch-dest": "empty" },
  { referer: "http://localhost/away", "sec-fetch-dest": "empty" },
  { "sec-fetch-site": "same-origin", "sec-fetch-dest": "empty" },
])("a bare address always redirects, with the headers %j", async (headers) => {
  const warn = vi.spyOn(console, "warn");
  const visitor = createVisitor();
  const targetOf = async (url) =>
    (await follow(orders.wrap(show), visitor, url, headers)).way.slice(1);
  expect(await targetOf("/orders?own=1")).toEqual(["/orders?own=1&page=1"]);
  expect(await targetOf("/orders?q=tea")).toEqual([]);
  expect(await targetOf("/orders")).toEqual(["/orders?q=tea"]);
  expect(await targetOf("/orders?page=1")).toEqual([]);
  expect(await targetOf("/orders")).toEqual(["/orders?page=1"]);
  expect([visitor.cookie, warn.mock.calls]).toEqual(["", []]);
});

test("a state whose default view has no parameter is not redirected", async () => {
  const schema = z.object({ page: z.int().default(1) });
  for (const [index, page] of [{ key: false }, { share: false }].entries()) {
    const state = defineState(`unanchored-${index}`, schema, { restore, fields: { page } });
    expect((await follow(state.wrap(show), createVisitor(), "/")).way).toEqual(["/"]);
  }
});

test("a POST and a build are not redirected", async () => {
  const building = request("/", "", { headers: { "x-react-router-prerender": "yes" } });
  for (const own of [post("/", ""), building]) expect((await orders.load(own)).state.page).toBe(1);
});

/** A loader that redirects to the bare address, unless the query has a search or is `tidy` already. */
const tidying = (isTidy) => (args, view) => {
  const { searchParams } = new URL(args.request.url);
  if (searchParams.get("q") || isTidy(searchParams)) return show(args, view);
  return new Response(null, { status: 302, headers: { Location: "/orders" } });
};
const lacksDefaults = (params) => !params.has("page") && !params.has("q");

test.for([true, false])(
  "a loader that tidies the default view's link away gets the marker, with `remember: %s`",
  async (remember) => {
    const loader = orders.wrap(tidying(lacksDefaults), { remember });
    const visitor = createVisitor();
    await follow(loader, visitor, "/orders?q=tea");
    expect((await follow(loader, visitor, "/orders?q=")).way.at(-1)).toBe(
      "/orders?_default=always",
    );
    expect(await follow(loader, visitor, "/orders")).toEqual({
      way: ["/orders", "/orders?page=1", "/orders?_default=always"],
      state: orders.defaults,
    });
    expect(visitor.cookie).toBe("");
  },
);

test("a loader that tidies the marker away too gets its bare address", async () => {
  const loader = orders.wrap(tidying((params) => !`${params}`));
  expect(await follow(loader, createVisitor(), "/orders")).toEqual({
    way: ["/orders", "/orders?page=1", "/orders?_default=always", "/orders"],
    state: orders.defaults,
  });
});

test("a redirect to another page stays as it is", async () => {
  const away = new Response(null, { status: 302, headers: { Location: "/sign-in" } });
  const { headers } = await orders.wrap(() => away)({ request: request("/orders?q=tea") });
  expect(headers.get("Location")).toBe("/sign-in");
});

test("an action keeps its page's view, unless it may have changed the scope", async () => {
  const toList = () => new Response(null, { status: 302, headers: { Location: "/orders" } });
  const init = { method: "POST", headers: { referer: "http://localhost/orders?q=tea" } };
  const targetOf = async (scope) =>
    (await orders.wrap(toList, { scope })({ request: request("/orders", "", init) })).headers.get(
      "Location",
    );
  expect([await targetOf(null), await targetOf("north")]).toEqual(["/orders?q=tea", "/orders"]);
});

test.for(["Mozilla/4.0 (compatible; ms-office; MSOffice 16)", "Microsoft Office Word 2014"])(
  "%s is not redirected, so the browser gets the bare link and restores",
  async (agent) => {
    const [loader, visitor] = [orders.wrap(show), createVisitor()];
    await follow(loader, visitor, "/orders?q=tea");
    const { way } = await follow(loader, createVisitor(), "/orders", { "user-agent": agent });
    expect((await follow(loader, visitor, way.at(-1))).state.q).toBe("tea");
  },
);
