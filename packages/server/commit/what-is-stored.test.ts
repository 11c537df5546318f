import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { pairOf, plain, request, setCookies } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";

afterEach(() => vi.restoreAllMocks());

const schema = z.object({
  q: z.string().default(""),
  page: z.int().default(1),
  theme: z.string().default(""),
});
const fields = { theme: { share: false } };
const define = (options) =>
  defineState("stored", schema, { fields, restore: "redirect", ...options });
const list = define();
const TEA = plain("cm-stored", { q: "tea" });
const redirectTo =
  (Location, status = 302, more = {}) =>
  () =>
    new Response(null, { status, headers: { Location, ...more } });
const linesOf = ({ headers }) => setCookies(headers).map(pairOf);
const visit = (handler, url, cookie, options = {}) =>
  createVisitor().visit(handler, url, {
    ...options,
    headers: { ...(cookie && { cookie }), ...options.headers },
  });

describe("a loader that redirects", () => {
  test.for([
    ["/list?q=milk", [plain("cm-stored", { q: "milk" })]],
    ["/list", ["cm-stored="]],
    ["/away?q=milk", []],
  ])("to %s stores %j", async ([to, lines]) => {
    const answer = await visit(list.wrap(redirectTo(to)), "/list?q=milk", TEA);
    expect([linesOf(answer), answer.headers.get("Location")]).toEqual([lines, to]);
  });

  test("to what may be its bare address leaves the memory, and asks for the default view next", async () => {
    expect(linesOf(await visit(list.wrap(redirectTo("/list")), "/app/list?q=milk", TEA))).toEqual([
      "cm-stored~try=4",
    ]);
  });

  test.for([
    [201, [plain("cm-stored", { q: "milk" })]],
    [300, [plain("cm-stored", { q: "milk" })]],
    [400, []],
  ])("with the status %i and a Location of its own page stores %j", async ([status, lines]) => {
    expect(
      linesOf(await visit(list.wrap(redirectTo("/list?q=milk", status)), "/list?q=milk")),
    ).toEqual(lines);
  });

  test("keeps the count of restores, which a page or a failure ends", async () => {
    const cookie = `${TEA}; cm-stored~try=2`;
    const answerTo = async (handler) =>
      linesOf(await visit(list.wrap(handler), "/list?q=tea", cookie));
    expect(await answerTo(redirectTo("/list?q=tea&page=1"))).toEqual([]);
    for (const status of [200, 300, 500])
      expect(await answerTo(() => new Response(null, { status }))).toEqual(["cm-stored~try="]);
  });
});

test("a restoring redirect counts itself, whatever a visitor has put into the count", async () => {
  for (const [sent, next] of [
    ["1", "2"],
    ["-9", "1"],
    ["x", "1"],
  ]) {
    const answer = await visit(
      list.wrap(() => ({})),
      "/list",
      `${TEA}; cm-stored~try=${sent}`,
    );
    expect([linesOf(answer), answer.headers.get("Vary")]).toEqual([
      [`cm-stored~try=${next}`],
      "Cookie, Referer",
    ]);
    expect(answer.headers.has("X-Remix-Replace")).toBe(false);
  }
});

test("with a domain, the twin without one is deleted only if the browser may have it", async () => {
  const shared = define({ cookie: { domain: "app.test" } });
  const countWith = async (cookie) =>
    linesOf(
      await visit(
        shared.wrap(() => ({})),
        "/list?q=milk",
        cookie,
      ),
    ).length;
  expect([await countWith(), await countWith(TEA)]).toEqual([1, 2]);
});

test("an inbox that changes nothing is deleted, and the cookie is left alone", async () => {
  expect(
    linesOf(
      await visit(
        list.wrap(() => ({})),
        "/list?q=tea",
        `${TEA}; cm-stored~in=?q=tea`,
      ),
    ),
  ).toEqual(["cm-stored~in="]);
});

describe("an action that returns to its page", () => {
  const from = (query) => ({ form: {}, headers: { referer: `http://localhost/list${query}` } });
  const targetOf = async (handler, query, state = list) =>
    (await visit(state.wrap(handler), "/list", "", from(query))).headers.get("Location");

  test.for([
    ["/list", "?q=a%20b&own=1&theme=dark&page=2", "/list?q=a%20b&page=2"],
    ["/list?saved=1#top", "?q=tea", "/list?saved=1&q=tea#top"],
    ["/list", "?own=1", "/list"],
    ["/list", `?q=${"a".repeat(4000)}`, "/list"],
  ])("to %s keeps the view of %.30s", async ([to, query, target]) => {
    expect(await targetOf(redirectTo(to), query)).toBe(target);
  });

  test("leaves the address bare if it has set the cookie itself, or if the state restores by rendering", async () => {
    expect(await targetOf(redirectTo("/list", 302, { "Set-Cookie": TEA }), "?q=milk")).toBe(
      "/list",
    );
    expect(await targetOf(redirectTo("/list"), "?q=milk", define({ restore: "render" }))).toBe(
      "/list",
    );
  });
});

test("an action's data stays the very same, and its response is private", async () => {
  const post = (result, cookie) =>
    list.wrap(() => result)({ request: request("/list", cookie, { method: "POST" }) });
  const [data, response] = [{ ok: true }, new Response("Done")];
  expect(await post(data, TEA)).toBe(data);
  expect((await post(response)).headers.get("Cache-Control")).toBe("private, no-cache");
});

test("view.redirect keeps a long link where a bare one would clear the view, and else says that it does not", async () => {
  const url = `/list?q=${"a".repeat(4000)}`;
  const [kept, cut] = [
    await list.load(request(url)),
    await define({ restore: "render" }).load(request(url)),
  ];
  expect((await kept.redirect()).headers.get("Location")).toBe(url);
  expect((await cut.redirect()).headers.get("Location")).toBe("/list");
  expect(cut.problems.at(-1)).toEqual({
    source: "url",
    message: expect.stringContaining("too long for a redirect"),
  });
});

test("view.json is JSON unless the app says otherwise, for an empty body and for several views too", async () => {
  const other = defineState("second", z.object({ n: z.int().default(0) }));
  const view = await list.load(request("/list?q=tea"));
  const response = await view.json(undefined, { with: [await other.load(request("/list"))] });
  expect(response.headers.get("Content-Type")).toBe("application/json; charset=utf-8");
  expect(Object.keys(await response.json())).toEqual(["cookieState:stored", "cookieState:second"]);
  const own = await view.json({}, { headers: { "Content-Type": "application/problem+json" } });
  expect(own.headers.get("Content-Type")).toBe("application/problem+json");
  await expect(view.json("text")).rejects.toThrow(/must be an object/);
});
