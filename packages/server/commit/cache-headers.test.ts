import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { plain, request } from "../../../test/browser.js";
import { defineState, stateHeaders } from "../index.js";

afterEach(() => vi.restoreAllMocks());

const schema = z.object({ q: z.string().default("") });
const define = (options) => defineState("cached", schema, options);
const list = define();
const redirecting = define({ restore: "redirect" });
const forgetful = defineState("uncached", schema, {
  restore: "redirect",
  prefix: "u.",
  fields: { q: { key: false } },
});
const TEA = plain("cm-cached", { q: "tea" });
const PUBLIC = { "Cache-Control": "public, max-age=60" };
const [PRIVATE, OURS] = ["private, max-age=60", "private, no-cache"];
const PREFETCH = { "sec-purpose": "prefetch" };
const OWN_PAGE = { referer: "http://localhost/", accept: "*/*" };

async function answer({ state = list, url = "/", cookie, sent, own, update, other }) {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const args = request(url, cookie, { headers: sent });
  const view = await state.load(args);
  if (update) view.update(update);
  const { data, init } = await view.data(
    {},
    { headers: own, with: other && [await other.load(args)] },
  );
  return { headers: init.headers, snapshot: data["cookieState:cached"] };
}

test.for([
  ["no headers of the app's", {}, OURS, "Cookie"],
  ["only other headers", { own: { "X-Own": "1" } }, OURS, "Cookie"],
  ["nothing remembered yet", { own: PUBLIC }, PRIVATE, "Cookie"],
  ["a change", { own: PUBLIC, url: "/?q=tea" }, PRIVATE, "Cookie"],
  ["the memory", { own: PUBLIC, cookie: TEA }, PRIVATE, "Cookie"],
  [
    "the memory before an update",
    { own: PUBLIC, cookie: TEA, update: { q: "tea" } },
    PRIVATE,
    "Cookie",
  ],
  [
    "a view's cookie that the app sets",
    { own: [...Object.entries(PUBLIC), ["Set-Cookie", "own=1"], ["Set-Cookie", TEA]] },
    PRIVATE,
    "Cookie",
  ],
  ["the app's own cookie", { own: { ...PUBLIC, "Set-Cookie": "own=1" } }, PRIVATE, "Cookie"],
  [
    "the memory of one of two states",
    { state: forgetful, other: list, own: PUBLIC, cookie: TEA },
    PRIVATE,
    "Cookie",
  ],
  [
    "no-store",
    { own: { "Cache-Control": "no-store" }, state: redirecting },
    "no-store",
    "Cookie, Referer",
  ],
  [
    "a bare address that may be redirected",
    { own: PUBLIC, state: redirecting },
    OURS,
    "Cookie, Referer",
  ],
  [
    "the same for one of two states",
    { own: PUBLIC, state: forgetful, other: redirecting },
    OURS,
    "Cookie, Referer",
  ],
  [
    "an address that is never redirected",
    { own: PUBLIC, state: redirecting, url: "/?q=" },
    PRIVATE,
    "Cookie",
  ],
  ["a reload", { own: PUBLIC, cookie: "cm-cached~in~tab=?q=", sent: OWN_PAGE }, OURS, "Cookie"],
  [
    "a prefetch that an inbox can store",
    { own: { "Cache-Control": PRIVATE }, url: "/?q=tea", sent: PREFETCH },
    PRIVATE,
    "Cookie",
  ],
  ["a state without a memory", { state: forgetful, own: PUBLIC }, "public, max-age=60", null],
  ["that state without headers", { state: forgetful }, null, null],
  ["that state with other headers", { state: forgetful, own: { "X-Own": "1" } }, null, null],
  [
    "that state when it is private",
    { state: forgetful, own: { "Cache-Control": PRIVATE } },
    PRIVATE,
    null,
  ],
  ["the app's Vary", { own: { ...PUBLIC, Vary: "cookie , Accept,," } }, PRIVATE, "cookie, Accept"],
  ["a Vary on everything", { own: { ...PUBLIC, Vary: "Accept, *" } }, PRIVATE, "*"],
])("a response with %s", async ([, given, cacheControl, vary]) => {
  const { headers } = await answer(given);
  expect([headers.get("Cache-Control"), headers.get("Vary")]).toEqual([cacheControl, vary]);
});

test.for(["CDN-Cache-Control", "Surrogate-Control", "Edge-Control", "X-Accel-Expires"])(
  "a personal response loses its %s",
  async (name) => {
    const { headers } = await answer({ own: { "Cache-Control": PRIVATE, [name]: "60" } });
    expect(headers.has(name)).toBe(false);
  },
);

test("a line of the app's for the view's cookie wins", async () => {
  const { headers } = await answer({ url: "/?q=milk", own: { "Set-Cookie": TEA } });
  expect(headers.get("Set-Cookie")).toBe(TEA);
});

test("no cache replays the answer to a link that changes a setting", async () => {
  const state = define({ fields: { q: { share: false } } });
  const cacheControlOf = async (cookie) =>
    (
      await state.load(request("/?q=tea", cookie)).then((view) => view.headers({ headers: PUBLIC }))
    ).get("Cache-Control");
  expect([await cacheControlOf(""), await cacheControlOf(TEA)]).toEqual([OURS, PRIVATE]);
});

test("the hook gets the problems of the address, and not those of the cookie", async () => {
  const counter = defineState("counted", z.object({ n: z.int().default(0) }));
  const { loaderData } = await counter.load(request("/?n=x", "cm-counted=broken"));
  expect(loaderData["cookieState:counted"].problems).toEqual([
    { field: "n", message: expect.stringContaining('"n"') },
  ]);
});

test.for([
  [{}, {}, { pin: true, cookie: expect.any(Array) }],
  [
    { links: "short" },
    { cookie: TEA },
    { short: true, restored: true, pin: true, cookie: expect.any(Array) },
  ],
  [{ pin: false, perRequest: () => ({ remember: false }) }, {}, {}],
  [{ pin: false, perRequest: () => ({ remember: false }) }, { url: "/?q=a" }, { pin: true }],
  [
    { fields: { q: { key: false } } },
    { sent: { "x-react-router-prerender": "yes" } },
    { remembersNothing: true, built: true },
  ],
  [
    { restore: "redirect-always" },
    { url: "/?q=", cookie: "a=b", sent: { "x-react-router-prerender": "yes" } },
    {
      short: true,
      redirects: true,
      redirectsAlways: true,
      anchor: { param: "q", text: "q=" },
      pin: true,
      cookie: expect.any(Array),
    },
  ],
])("the hook is told only what holds for the state (%#)", async ([options, given, members]) => {
  const {
    fields: _fields,
    texts: _texts,
    ...snapshot
  } = (await answer({ ...given, state: define(options) })).snapshot;
  expect(snapshot).toEqual(members);
});

describe("stateHeaders", () => {
  const headersOf = (parts) =>
    Object.fromEntries(
      stateHeaders({
        parentHeaders: new Headers(),
        loaderHeaders: new Headers(),
        ...Object.fromEntries(
          Object.entries(parts).map(([name, own]) => [`${name}Headers`, new Headers(own)]),
        ),
      }),
    );
  const CDN = { "cdn-cache-control": "max-age=60" };
  const shared = { "cache-control": "public, max-age=60" };

  test.for([
    [{}, {}],
    [{ loader: { ...shared, ...CDN } }, { ...shared, ...CDN }],
    [{ loader: { "x-surrogate-own": "1", "x-cache-control-own": "1", "cache-tag-own": "1" } }, {}],
    [
      { parent: CDN, loader: { "cdn-cache-control": "max-age=5" } },
      { "cdn-cache-control": "max-age=5" },
    ],
    [
      {
        parent: { "netlify-cache-tag": "a", "surrogate-key": "a" },
        loader: { "netlify-cache-tag": "b", "surrogate-key": "b", "cache-tag": "c" },
      },
      { "netlify-cache-tag": "a,b", "surrogate-key": "a b", "cache-tag": "c" },
    ],
    [{ parent: { "cache-control": "no-store" }, loader: shared }, shared],
    [{ parent: shared, loader: { "cache-control": OURS } }, { "cache-control": OURS }],
    [{ parent: { "set-cookie": "a=1" }, loader: { "set-cookie": "b=1" } }, {}],
    [{ loader: shared, action: { "cache-control": "no-store" } }, { "cache-control": "no-store" }],
    [{ loader: { "cache-control": "no-store" }, error: shared }, shared],
    [
      { parent: { ...shared, vary: "Cookie" }, error: { vary: "Accept" } },
      { ...shared, vary: "Cookie, Accept" },
    ],
  ])("joins the parts of a page (%#)", ([parts, joined]) => {
    expect(headersOf(parts)).toEqual(joined);
  });
});
