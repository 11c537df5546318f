import { createCookie, createCookieSessionStorage, isCookie } from "@remix-run/node";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { NEW_SECRET, pairOf, request, SECRET, setCookies } from "../../../test/browser.js";
import { cookieDefaults, defineCookie, PERMANENT } from "../public.js";

afterEach(() => vi.useRealTimers());

const secrets = [SECRET];
const withCode = (code) => expect.objectContaining({ name: "CookieError", code });

describe.for([{}, { secrets }, { secrets, encrypt: true }])("a cookie with %o", (options) => {
  const cookie = defineCookie("prefs", { ...options, schema: z.object({ city: z.string() }) });

  test("is set, read and deleted, with safe attributes", async () => {
    const headers = new Headers();
    await cookie.set(headers, { city: "Kraków; Path=/x\r\n" });
    cookie.delete(headers);
    const [set, deleted] = setCookies(headers);
    expect(set).toMatch(/^prefs=[\w+/=.-]+; Path=\/; HttpOnly; Secure; SameSite=Lax$/);
    expect(deleted).toMatch(/^prefs=; Max-Age=0; Path=\/; Expires=Thu, 01 Jan 1970/);

    const sent = request("/", `a=%; ${pairOf(set)}`);
    expect(await cookie.get(sent)).toEqual({ city: "Kraków; Path=/x\r\n" });
    expect(await cookie.read(sent)).toMatchObject({ ok: true, stale: false });
    expect([cookie.has(sent), `prefs=${cookie.raw(sent)}`]).toEqual([true, pairOf(set)]);
    expect([cookie.has(request()), cookie.raw(request())]).toEqual([false, null]);
  });

  test("says why it cannot be read", async () => {
    const unfit = pairOf(await defineCookie("prefs", options).serialize({ city: 1 }));
    for (const [header, code] of [
      ["", "missing"],
      ["prefs=%zz", "malformed"],
      [`prefs=${"A".repeat(5000)}`, "too-big"],
      [unfit, "invalid"],
    ]) {
      expect(await cookie.read(request("/", header))).toEqual({ ok: false, error: withCode(code) });
      expect(await cookie.get(request("/", header))).toBeNull();
    }
  });

  test("refuses to write what it could not read, or a browser keep", async () => {
    await expect(cookie.serialize({ city: 1 })).rejects.toEqual(withCode("invalid"));
    await expect(cookie.serialize({ city: "a".repeat(3040) })).rejects.toEqual(withCode("too-big"));
  });

  test("serves Remix's createCookieSessionStorage unchanged", async () => {
    const own = defineCookie("session", {
      ...options,
      maxAge: 60,
      schema: z.object({ user: z.string() }),
    });
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const storage = createCookieSessionStorage({ cookie: own });
    const session = await storage.getSession();
    session.set("user", "ada");
    const line = await storage.commitSession(session);
    expect(isCookie(own)).toBe(true);
    expect((await storage.getSession(pairOf(line))).get("user")).toBe("ada");
    expect(await storage.destroySession(session)).toMatch(/^session=; Max-Age=0/);
    expect(+own.expires).toBeGreaterThan(Date.now());
  });
});

test("app defaults give way to a cookie's options, and those to a call's", async () => {
  const define = cookieDefaults({ secrets, domain: "a.test", maxAge: 60, sameSite: "strict" });
  const cookie = define("c", {
    path: "/app",
    sameSite: "none",
    partitioned: true,
    domain: undefined,
  });
  expect(await cookie.serialize(1, { maxAge: PERMANENT, httpOnly: false })).toMatch(
    /^c=s1t\.[^;]+; Max-Age=34560000; Domain=a.test; Path=\/app; Secure; Partitioned; SameSite=None$/,
  );
  expect(defineCookie("c").isSigned).toBe(false);
});

test.for([
  [undefined, 61, false],
  [{ maxAge: 600 }, 600, true],
  [{ maxAge: 600 }, 601, false],
  [{ maxAge: 10 }, 11, false],
  [{ expires: new Date(2e12 + 600_000) }, 599, true],
  [{ expires: new Date(2e12 + 600_000) }, 601, false],
])(
  "the server enforces the lifetime %o (%i seconds later: %s)",
  async ([attributes, seconds, ok]) => {
    const cookie = defineCookie("c", { secrets, maxAge: 60 });
    vi.setSystemTime(2e12);
    const sent = request("/", pairOf(await cookie.serialize(1, attributes)));
    vi.setSystemTime(2e12 + seconds * 1000);
    expect((await cookie.read(sent)).ok).toBe(ok);
  },
);

test.for([
  ["a b", {}],
  ["__Host-c", { domain: "a.test" }],
  ["__Host-c", { path: "/app" }],
  ["__Secure-c", { secure: false }],
  ["c", { sameSite: "none", secure: false }],
  ["c", { partitioned: true, secure: false }],
  ["c", { path: "/; Domain=evil.test" }],
  ["c", { maxAge: 1.5 }],
])("%s with %o is refused, at definition and per call", async ([name, attributes]) => {
  expect(() => defineCookie(name, attributes)).toThrow(withCode("invalid"));
  await expect((async () => defineCookie(name).serialize(1, attributes))()).rejects.toEqual(
    withCode("invalid"),
  );
});

test.for([{ encrypt: true }, { secrets: [] }, { remixSecrets: ["old"] }])(
  "%o needs a secret",
  (options) => {
    expect(() => defineCookie("c", options)).toThrow(withCode("no-secret"));
  },
);

test("an old secret reads as stale", async () => {
  const sent = request("/", pairOf(await defineCookie("c", { secrets }).serialize(1)));
  expect(await defineCookie("c", { secrets: [NEW_SECRET, SECRET] }).read(sent)).toEqual({
    ok: true,
    value: 1,
    stale: true,
  });
});

describe("coming from Remix's createCookie", () => {
  const cookie = defineCookie("c", { secrets, encrypt: true, remixSecrets: ["newer", "old"] });
  const fromRemix = async (value, options) =>
    request("/", pairOf(await createCookie("c", options).serialize(value)));

  test("remixSecrets signs nobody out", async () => {
    for (let n = 0; n < 50; n++) {
      const value = { user: "東京???>>>", n };
      expect(await cookie.read(await fromRemix(value, { secrets: ["old"] }))).toEqual({
        ok: true,
        value,
        stale: true,
      });
    }
  });

  test("a cookie with another secret or with none is refused", async () => {
    expect((await cookie.read(await fromRemix(1, { secrets: ["guess"] }))).error.code).toBe(
      "forged",
    );
    expect((await cookie.read(await fromRemix(1))).error.code).toBe("malformed");
  });

  test("plain cookies are the same on both sides", async () => {
    expect(await defineCookie("c").get(await fromRemix("東京???"))).toBe("東京???");
    expect(
      await createCookie("c").parse(pairOf(await defineCookie("c").serialize("東京>>>"))),
    ).toBe("東京>>>");
  });
});
