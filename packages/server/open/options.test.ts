import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { Client, pairOf, plain, post, request, SECRET, setCookies } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState, StateError } from "../index.js";
import { defineCities, single } from "../testing/cities.js";

let warn: ReturnType<typeof vi.spyOn>;
beforeEach(() => {
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

const cities = defineCities();
const linesOf = async (view) => setCookies(await (await view).headers());

test("load refuses an object as a scope, and an unknown option", async () => {
  for (const scope of [{ id: 1 }, [{}], Object.create(null), Promise.resolve(1)])
    await expect(cities.load(request(), { scope })).rejects.toThrow(/`scope` for load/);
  await expect(cities.toCookie({}, { scope: {} })).rejects.toThrow(StateError);
  await expect(cities.load(request(), { remeber: false })).rejects.toThrow(/`remeber`.*`remember`/);
  await expect(cities.forget(request(), { whith: [] })).rejects.toThrow(/`whith`.*`with`/);
});

test("an id with its own toString is that text, in wrap too", async () => {
  const scope = { toString: () => "north" };
  const expected = [await cities.toCookie({ page: 2 }, { scope: "north" })];
  expect(await linesOf(cities.load(request("/?page=2"), { scope }))).toEqual(expected);
  expect(
    setCookies((await cities.wrap(() => new Response(), { scope })(request("/?page=2"))).headers),
  ).toEqual(expected);
});

describe("perRequest", () => {
  const tenants = defineCities({
    perRequest: async ({ params }) => ({ scope: params.tenant, defaults: { q: "mine" } }),
  });
  const args = () => ({ request: request("/?page=2"), params: { tenant: "north" } });
  const lineIn = (scope) => [cities.toCookie({ page: 2 }, { scope })];

  test("applies to wrap and load, and a call replaces it key by key", async () => {
    const wrapped = await tenants.wrap(() => new Response())(args());
    expect(setCookies(wrapped.headers)).toEqual(await Promise.all(lineIn("north")));
    for (const [scope, expected] of [
      [undefined, "north"],
      ["south", "south"],
      [null, null],
    ]) {
      const view = await tenants.load(args(), { scope });
      expect([view.state.q, await linesOf(view)]).toEqual([
        "mine",
        await Promise.all(lineIn(expected)),
      ]);
    }
  });

  test("is never skipped in silence", async () => {
    await expect(tenants.parse({ cookie: "a=1" })).rejects.toThrow(/parse\(\).*perRequest.*scope/);
    await expect(tenants.toCookie({})).rejects.toThrow(/toCookie\(\).*perRequest.*scope/);
    await expect(tenants.load(request())).rejects.toThrow(/load\(args\)/);
    expect((await tenants.parse({ params: "page=2" })).state.page).toBe(2);
    expect((await tenants.parse({ cookie: "a=1" }, { scope: "north" })).state.page).toBe(1);
  });

  test("is refused by name if it is bad, or gives what is bad", async () => {
    expect(() => defineCities({ perRequest: { scope: "a" } })).toThrow(/`perRequest` of "cities"/);
    expect(() => defineCities({ debug: "yes" })).toThrow(/`debug` of "cities"/);
    const misspelt = defineCities({ perRequest: () => ({ scop: "a" }) });
    await expect(misspelt.load(args())).rejects.toThrow(/perRequest.*`scop`.*`scope`/);
  });

  test("is suggested where only one loader of a request has a scope", async () => {
    const shared = args();
    await cities.load(shared, { scope: "north" });
    await cities.load(shared, { scope: "south" });
    expect(warn).not.toHaveBeenCalled();
    await cities.load(shared.request);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"cities".*perRequest/)]]);
  });
});

test("sources names where each value came from", async () => {
  const cookie = plain("cm-cities", { q: "tea", page: 3 });
  const view = await cities.load(post("/?sort=name&since=never", "capitals=on", cookie));
  view.update({ countries: ["FI"] });
  expect(view.sources).toEqual({
    q: "cookie",
    countries: "update",
    capitals: "form",
    sort: "url",
    since: "default",
    page: "default",
  });
});

test("of two inboxes, the later counts", async () => {
  const view = await cities.parse({ cookie: "cm-cities~in=?page=2; cm-cities~in=?page=3" });
  expect(view.state.page).toBe(3);
});

test("a prerendering request is known by its header", async () => {
  const { loaderData } = await cities.load(
    request("/", "", { headers: { "X-React-Router-Prerender": "yes" } }),
  );
  expect(loaderData["cookieState:cities"]).toMatchObject({ built: true });
  expect(loaderData["cookieState:cities"].inbox).toBeUndefined();
});

test("json of a body with toJSON is the same with and without a status", async () => {
  const [view, body] = [await cities.parse(), { toJSON: () => [1] }];
  expect(await (await view.json(body)).json()).toEqual(await (await view.json(body, 200)).json());
});

describe("debug", () => {
  const logged = async (work) => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    log.mockClear();
    await work().catch(() => {});
    return log.mock.calls.flat();
  };
  const define = (options) => single(z.string().default(""), { debug: true, ...options });

  test("logs one line for a load, with the sources and the reason", async () => {
    expect(
      await logged(() =>
        define().wrap((_args, view) => view.json(), { scope: "north" })(request("/?x=a%0Ab")),
      ),
    ).toEqual([
      'State "single", scope "north": x="a\\nb" from url. Stored the view, because it differs from the cookie.',
    ]);
    const cookie = plain("cm-single", { x: "tea" });
    expect(await logged(async () => (await define().load(request("/", cookie))).headers())).toEqual(
      [
        'State "single", no scope: x="tea" from cookie. Stored nothing, because the cookie has this view already.',
      ],
    );
    expect(await logged(() => define({ restore: "redirect" }).load(request("/", cookie)))).toEqual([
      expect.stringContaining("Redirected to /?x=tea, because the address is bare."),
    ]);
    expect(
      await logged(() =>
        createVisitor().visit(
          define().wrap(() => Promise.reject(new Error())),
          "/?x=a",
        ),
      ),
    ).toEqual([expect.stringContaining("Stored nothing, because the handler failed.")]);
    const full = Array.from({ length: 30 }, (_, index) =>
      plain(`cm-single~${`${index}`.padStart(22, "a")}`, { x: "a" }),
    );
    expect(await logged(() => define().load(request("/?x=a", full.join("; "))))).toEqual([
      expect.stringMatching(/Evicted \["cm-single~a+0"\]/),
    ]);
  });

  test("changes nothing that is stored", async () => {
    const large = "a".repeat(1300);
    async function linesWith(debug) {
      const [first, second] = ["first", "second"].map((name) =>
        defineState(name, z.object({ [name]: z.string().default("") }), { debug }),
      );
      const sent = request(`/?first=${large}&second=${large}`);
      await first.load(sent);
      return linesOf(second.load(sent));
    }
    vi.spyOn(console, "log").mockImplementation(() => {});
    expect(await linesWith(true)).toEqual(await linesWith(false));
    expect(await linesWith(true)).toHaveLength(1);
  });

  test("logs no foreign parameter of a redirect, and nothing of an encrypted state in it", async () => {
    const open = define({ restore: "redirect" });
    const sealed = defineState("sealed", z.object({ y: z.string().default("") }), {
      debug: true,
      restore: "redirect",
      cookie: { secrets: [SECRET], encrypt: true },
    });
    const scope = "secret-scope";
    const own = plain("cm-single", { x: "tea" });
    const both = `${own}; ${pairOf(await sealed.toCookie({ y: "secret" }, { scope }))}`;
    expect(await logged(() => open.load(request("/?access_token=secret", own)))).toEqual([
      expect.stringContaining("Redirected to /?x=tea, because"),
    ]);
    const sent = request(`/${scope}`, both);
    const lines = await logged(() =>
      Promise.allSettled([open.load(sent), sealed.load(sent, { scope })]),
    );
    expect(lines).toContainEqual(expect.stringContaining('"sealed", a scope'));
    expect(lines.join()).not.toContain("secret");
  });

  test("logs no value of an encrypted state, and nothing without the option", async () => {
    const sealed = define({ restore: "redirect", cookie: { secrets: [SECRET], encrypt: true } });
    const cookie = pairOf(await sealed.toCookie({ x: "secret" }));
    for (const sent of [request("/?x=secret"), request("/", cookie)]) {
      const lines = await logged(() => sealed.load(sent));
      expect([lines.length, lines[0].includes("secret")]).toEqual([1, false]);
    }
    expect(await logged(() => cities.load(request()))).toEqual([]);
  });
});

describe("forget with other states", () => {
  test.for([{}, { domain: "app.example.test" }])(
    "stays within nginx's buffer, with %o",
    async (cookie) => {
      const states = ["deliveries", "invoices", "customers", "shipments", "products"].map((name) =>
        defineState(name, z.object({ page: z.int().default(1) }), { cookie }),
      );
      const browser = new Client();
      for (let scope = 0; scope < 6; scope++)
        for (const state of states)
          await browser.visit(state, "https://app.test/?page=2", { scope });
      expect(browser.jar.size).toBe(30);
      browser.take(
        await states[0].forget(request("https://app.test/", browser.cookie), { with: states }),
      );
      expect(
        browser.lines.map((line) => `Set-Cookie: ${line}\r\n`).join("").length,
      ).toBeLessThanOrEqual(3496);
      expect([browser.cookie, warn.mock.calls]).toEqual(["", []]);
    },
  );

  test("refuses what is no definition", async () => {
    for (const others of [[{}], cities])
      await expect(cities.forget(request(), { with: others })).rejects.toThrow(/`with` for forget/);
  });
});
