import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import {
  Client,
  NEW_SECRET,
  pairOf,
  plain,
  request,
  SECRET,
  setCookies,
} from "../../../test/browser.js";
import { defineState } from "../index.js";
import { defineCities, single } from "../testing/cities.js";
import { widenAfterwards } from "../testing/paths.js";

afterEach(() => vi.useRealTimers());

const cities = defineCities();
const linesOf = async (state, ...args) =>
  setCookies(await (await state.load(request(...args))).headers());
const sealings = [{}, { secrets: [SECRET] }, { secrets: [SECRET], encrypt: true }];

test("the cookie is written on a change only, and deleted with the last filter", async () => {
  const browser = new Client();
  await browser.visit(cities, "/a/b/cities");
  expect(browser.lines).toEqual([]);
  await browser.visit(cities, "/a/b/cities?q=lu");
  expect(browser.lines).toEqual([
    "cm-cities=eyJxIjoibHUifQ==; Max-Age=2592000; Path=/; HttpOnly; SameSite=Lax",
  ]);
  await browser.visit(cities, "/?q=lu");
  expect(browser.lines).toEqual([]);
  await browser.visit(cities, "/?q=");
  expect(browser.jar.size).toBe(0);
});

test("toCookie writes what load reads, and refuses a bad state", async () => {
  const cookie = pairOf(await cities.toCookie({ page: 3, q: "a" }, { scope: 7 }));
  expect((await cities.parse({ cookie }, { scope: 7 })).state).toMatchObject({ page: 3, q: "a" });
  await expect(cities.toCookie({ page: 0 })).rejects.toThrow(/"page"/);
});

test("a field with key: false is shown and not remembered", async () => {
  expect(await linesOf(defineCities({ fields: { q: { key: false } } }), "/?q=a")).toEqual([]);
});

test("remember: false reads the cookie and writes none", async () => {
  const cookie = `${plain("cm-cities", { capitals: true })}; cm-cities~in=?capitals=true`;
  const view = await cities.parse({ cookie, params: "q=a" }, { remember: false });
  expect(view.state).toMatchObject({ capitals: true, q: "a" });
  expect(setCookies(await view.headers())).toEqual([]);
  expect(JSON.stringify(view.loaderData)).not.toContain("inbox");
});

test("no two scopes share a cookie, and none shows in it", async () => {
  const scopes = [
    null,
    "",
    "a",
    "A",
    "a b",
    "a_b",
    "a;b=c\r\n",
    "東京",
    "\ud83c",
    "\ud83d",
    "x".repeat(9000),
    0,
  ];
  const browser = new Client();
  for (const [index, scope] of scopes.entries())
    await browser.visit(cities, `/?q=${index}`, { scope });
  for (const [index, scope] of scopes.entries()) {
    expect((await browser.visit(cities, "/", { scope })).state.q).toBe(`${index}`);
  }
  for (const name of browser.jar.keys()) expect(name).toMatch(/^cm-cities(~[\w-]{22})?$/);
});

describe("a changed schema", () => {
  const cookie = plain("cm-cities", { q: "lu", sort: "area", page: "3", country: "FI" });

  test("resets only the fields that no longer fit", async () => {
    const view = await cities.parse({ cookie });
    expect(view.state).toEqual({ ...cities.defaults, q: "lu" });
    expect(view.problems).toMatchObject([{ field: "sort", source: "cookie" }, { field: "page" }]);
    expect(setCookies(await view.headers()).map(pairOf)).toEqual([plain("cm-cities", { q: "lu" })]);
  });

  test("is saved by migrate, once", async () => {
    const migrating = defineCities({
      migrate: ({ country, ...rest }) =>
        country ? { ...rest, countries: [country], sort: "name", page: +rest.page } : rest,
    });
    const browser = new Client();
    browser.jar.set("cm-cities", cookie.slice("cm-cities=".length));
    const view = await browser.visit(migrating, "/");
    expect(view).toMatchObject({
      state: { countries: ["FI"], page: 3 },
      problems: [],
      changed: true,
    });
    expect(await browser.visit(migrating, "/")).toMatchObject({
      state: view.state,
      changed: false,
    });
  });

  test("migrate sees 64-bit integers exactly", async () => {
    const state = single(z.bigint().optional(), { migrate: ({ old }) => ({ x: old }) });
    expect(
      (await state.parse({ cookie: plain("cm-single", '{"old":9007199254740993}') })).state.x,
    ).toBe(9007199254740993n);
  });

  test.for([(stored) => stored.missing.length, () => null])(
    "a failing migrate is a problem (%#)",
    async (migrate) => {
      expect(await defineCities({ migrate }).parse({ cookie })).toMatchObject({
        state: cities.defaults,
        problems: [{ source: "cookie", message: expect.stringContaining("migrate") }],
      });
    },
  );
});

describe("the Cookie header", () => {
  const ours = plain("cm-cities", { q: "???>>>" });

  test.for([
    `a=100%; ${ours}`,
    `a="x; ${ours}; b="`,
    `flag; ${ours}; =x;;`,
    `${ours}; ${plain("cm-cities", { q: "second" })}`,
    `cm-cities="${ours.slice(10)}"`,
    `cm-cities=${encodeURIComponent(ours.slice(10))}`,
  ])("%s is read", async (cookie) => {
    expect(await cities.parse({ cookie })).toMatchObject({ state: { q: "???>>>" }, problems: [] });
  });

  test.for([
    ours.slice(0, -6),
    "cm-cities=!!!",
    "cm-cities=%",
    "cm-cities=b.AAAA",
    ...["[]", "null", "3", '"a"'].map((json) => plain("cm-cities", json)),
  ])("%s gives defaults and a problem, and is replaced", async (cookie) => {
    const view = await cities.parse({ cookie });
    expect(view).toMatchObject({ state: cities.defaults, problems: [{ source: "cookie" }] });
    expect(setCookies(await view.headers()).map(pairOf)).toEqual(["cm-cities="]);
  });
});

describe("the budget", () => {
  test.for(sealings)("no length of text passes half of it (%#)", async (cookie) => {
    const state = defineCities({ cookie });
    let longest = 0;
    for (let length = 1300; length < 1500; length++) {
      const [line] = await linesOf(state, `https://a.test/?page=2&q=${"a".repeat(length)}`);
      longest = Math.max(longest, line.length);
    }
    expect(longest).toBeGreaterThan(2040);
    expect(longest).toBeLessThanOrEqual(2048);
  });

  test.for(["a", "東"])("6,000 of %s are shown and not remembered; the rest is", async (letter) => {
    const url = `/?sort=name&q=${letter.repeat(6000)}`;
    const browser = new Client();
    await browser.visit(cities, "/?q=before");
    const view = await browser.visit(cities, url);
    expect(view.state.q).toHaveLength(6000);
    expect(view.problems).toMatchObject([{ field: "q", source: "cookie" }]);
    expect((await browser.visit(cities, url)).changed).toBe(false);
    expect((await browser.visit(cities, "/")).state).toMatchObject({ q: "", sort: "name" });
  });

  test("a line never passes 4,096 bytes", async () => {
    const [line] = await linesOf(
      defineCities({ cookie: { budget: 20_000 } }),
      `/?page=2&q=${"a".repeat(3100)}`,
    );
    expect(pairOf(line)).toBe(plain("cm-cities", { page: 2 }));
  });

  test.for([1, 300, 1400])(
    "500 scopes with %i letters stay within it, and the app's cookies stay",
    async (size) => {
      const state = defineCities();
      const foreign = {
        session: "s",
        "cm-consent": "eyJhIjoxfQ==",
        "cm-cities.backup": "eyJhIjoxfQ==",
      };
      const browser = new Client();
      browser.jar = new Map(Object.entries(foreign));
      const foreignBytes = browser.cookie.length;
      for (let scope = 0; scope < 500; scope++) {
        await browser.visit(state, `/?q=${"a".repeat(size)}`, { scope });
        expect(browser.cookie.length - foreignBytes).toBeLessThanOrEqual(4096);
        expect(browser.jar.size - 3).toBeLessThanOrEqual(30);
      }
      expect(Object.fromEntries(browser.jar)).toMatchObject(foreign);
      // The largest views of a state have one slot for all scopes.
      for (const scope of size > 1000 ? [499] : [499, 498])
        expect((await browser.visit(state, "/", { scope })).restored).toBe(true);
    },
  );

  test("another state's cookie is deleted with its own attributes", async () => {
    widenAfterwards("o");
    const schema = z.object({ q: z.string().default("") });
    const other = defineState("other", schema, {
      cookie: { name: "o", path: "/shop", domain: "a.test" },
    });
    const browser = new Client();
    await browser.visit(other, `/?q=${"a".repeat(1400)}`, { scope: 0 });
    for (const scope of [null, 2])
      await browser.visit(cities, `/?q=${"a".repeat(1400)}`, { scope });
    expect(browser.lines[1]).toMatch(
      /^o~0=; Max-Age=0; Domain=a\.test; Path=\/shop; HttpOnly; SameSite=Lax$/,
    );
  });

  test("a flood of cookies goes over several responses, each small enough for a proxy", async () => {
    const state = defineCities();
    const browser = new Client();
    for (let scope = 0; scope < 150; scope++) {
      browser.take([["set-cookie", await state.toCookie({ page: 2 }, { scope })]]);
    }
    for (let round = 0; round < 5; round++) {
      await browser.visit(state, "/");
      expect(browser.lines.map((line) => `set-cookie: ${line}\r\n`).join("").length).toBeLessThan(
        3500,
      );
    }
    expect(browser.jar.size).toBe(30);
  });
});

describe("attributes", () => {
  test.for([
    ["http://localhost", {}, undefined, false],
    ["https://a.test", {}, undefined, true],
    ["http://a.test", { "x-forwarded-proto": "https, http" }, undefined, true],
    ["http://a.test", { "x-forwarded-proto": "http" }, undefined, false],
    ["https://a.test", {}, { secure: false }, false],
    ["http://a.test", {}, { sameSite: "none" }, true],
    ["http://a.test", {}, { name: "__Host-view" }, true],
  ])("%s with %o and %o is Secure: %s", async ([origin, headers, cookie, secure]) => {
    const [line] = await linesOf(defineCities({ cookie }), `${origin}/?q=a`, "", { headers });
    expect(line.includes("; Secure")).toBe(secure);
  });

  test("deleting uses those that the cookie was set with", async () => {
    widenAfterwards("v");
    const state = defineCities({
      cookie: { name: "v", path: "/app", domain: "a.test", sameSite: "strict", maxAge: 60 },
    });
    const [line] = await linesOf(state, "/?q=a");
    const rest = "Domain=a.test; Path=/app; HttpOnly; SameSite=Strict";
    expect(line).toBe(`v=eyJxIjoiYSJ9; Max-Age=60; ${rest}`);
    expect(await linesOf(state, "/?q=", pairOf(line))).toEqual([
      "v=; Max-Age=0; Path=/app; HttpOnly; SameSite=Strict",
      `v=; Max-Age=0; ${rest}`,
    ]);
  });

  test.for([
    [{ "sec-fetch-dest": "document" }, 1],
    [{ accept: "text/html,*/*" }, 1],
    [{ "sec-fetch-dest": "empty" }, 0],
    [{ accept: "*/*" }, 0],
    [{ "sec-fetch-dest": "document", "sec-purpose": "prefetch" }, 0],
  ])("rolling with %o writes %i", async ([headers, count]) => {
    const rolling = defineCities({ cookie: { rolling: true } });
    expect(await linesOf(rolling, "/", plain("cm-cities", { q: "a" }), { headers })).toHaveLength(
      count,
    );
    expect(await linesOf(rolling, "/", "", { headers })).toEqual([]);
  });
});

describe.for([false, true])("a sealed view (encrypt: %s)", (encrypt) => {
  const sealed = (...secrets) => defineCities({ cookie: { secrets, encrypt, maxAge: 3600 } });

  test("is rewritten with a new secret", async () => {
    const browser = new Client();
    await browser.visit(sealed(SECRET), "/?q=a");
    expect(await browser.visit(sealed(NEW_SECRET, SECRET), "/")).toMatchObject({
      state: { q: "a" },
      changed: false,
    });
    expect((await browser.visit(sealed(NEW_SECRET), "/")).state.q).toBe("a");
  });

  test("trusts no plain cookie, no other scope's and no old one", async () => {
    const state = sealed(SECRET);
    const own = pairOf(await state.toCookie({ q: "a" }));
    const other = pairOf(await state.toCookie({ q: "a" }, { scope: 1 })).replace(/~[^=]+/, "");
    const refused = { state: state.defaults, problems: [{ source: "cookie" }] };
    expect(await state.parse({ cookie: plain("cm-cities", { q: "a" }) })).toMatchObject(refused);
    expect(await state.parse({ cookie: other })).toMatchObject(refused);
    expect((await state.parse({ cookie: own })).state.q).toBe("a");
    vi.setSystemTime(Date.now() + 3602_000);
    expect(await state.parse({ cookie: own })).toMatchObject(refused);
  });
});

test("encrypting needs a strong secret", () => {
  expect(() => defineCities({ cookie: { encrypt: true } })).toThrow(
    expect.objectContaining({ code: "no-secret" }),
  );
  expect(() => defineCities({ cookie: { secrets: ["short"] } })).toThrow(
    expect.objectContaining({ code: "weak-secret" }),
  );
});
