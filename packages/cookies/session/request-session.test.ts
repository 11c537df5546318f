import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import {
  Client,
  NEW_SECRET,
  request,
  SECRET,
  setCookies,
  visitSession as visit,
} from "../../../test/browser.js";
import frozen from "../../../test/frozen.json";
import { defineCookie, defineSession } from "../public.js";

const START = Date.parse("2026-12-21T00:00:00Z");
const at = (seconds) => vi.setSystemTime(START + seconds * 1000);
beforeEach(() => at(0));
afterEach(() => vi.useRealTimers());

const define = (options) => defineSession("auth", { secrets: [SECRET], maxAge: 1000, ...options });
const signIn = (session) => Object.assign(session.data, { user: "ada" });
const token = "t".repeat(7000);

test("a value that would not be read back throws at the write, with its path", async () => {
  const change = (session) => Object.assign(session.data, { trip: { at: new Date(0) } });
  const schemaWith = (at) => z.object({ trip: z.object({ at }).optional() });
  await expect(
    visit(new Client(), define({ schema: schemaWith(z.date()) }), change),
  ).rejects.toMatchObject({
    code: "invalid",
    message: expect.stringMatching(/"trip\.at".*coerce/),
  });
  const [browser, coerced] = [new Client(), define({ schema: schemaWith(z.coerce.date()) })];
  await visit(browser, coerced, change);
  expect(await visit(browser, coerced)).toEqual({ trip: { at: new Date(0) } });
});

test.for([() => crypto.randomUUID(), () => `${Date.now()}`])(
  "a changing default is saved once, for a new session and an old one (%#)",
  async (make) => {
    const auth = define({
      schema: z.object({ user: z.string().optional(), id: z.string().default(make) }),
    });
    const old = new Client();
    await visit(old, define(), signIn);
    for (const browser of [new Client(), old]) {
      at(1);
      const first = await visit(browser, auth);
      at(2);
      expect([await visit(browser, auth), browser.lines]).toEqual([first, []]);
      await visit(browser, auth, (session) => session.destroy());
      expect([...browser.jar.keys()]).toEqual([`auth~out.${Date.now()}`]);
    }
  },
);

test("a message is given once, whatever a parallel request writes or takes", async () => {
  const [auth, browser] = [define(), new Client()];
  await visit(browser, auth, (session) => {
    session.destroy();
    session.flash("note", { text: "Saved" });
    session.flash("é;", "other");
  });
  const [first, second] = [
    await auth.load(request("/", browser.cookie)),
    await auth.load(request("/", browser.cookie)),
  ];
  expect([first.take("note"), first.take("note"), first.data]).toEqual([
    { text: "Saved" },
    { text: "Saved" },
    {},
  ]);
  signIn(second);
  expect(second.take("é;")).toBe("other");
  for (const session of [first, second]) browser.take(await session.headers());
  expect([...browser.jar.keys()]).toEqual([`auth~out.${START}`, "auth"]);
});

test("a message opens only under its own key, and within the lifetime", async () => {
  const [auth, browser] = [define(), new Client()];
  await visit(browser, auth, (session) => session.flash("a", "text"));
  const moved = await auth.load(request("/", browser.cookie.replace(".YQ=", ".Yg=")));
  at(1001);
  const late = await auth.load(request("/", browser.cookie));
  expect([moved.take("b"), late.take("a")]).toEqual([undefined, undefined]);
});

test("rolling renews after a tenth of the lifetime, and not before", async () => {
  const [auth, browser] = [define({ rolling: true }), new Client()];
  await visit(browser, auth, signIn);
  for (const [seconds, lines] of [
    [99, 0],
    [100, 1],
    [199, 0],
    [1100, 1],
  ]) {
    at(seconds);
    expect([await visit(browser, auth), browser.lines.length]).toEqual([{ user: "ada" }, lines]);
  }
});

test.for([
  [5000, /; Max-Age=5000;/, 5000],
  [10, /; Max-Age=10;/, 10],
  ["browser", /^[^;]+; Path=\/; HttpOnly/, 1000],
])("keep(%j) lasts through writes, and the server ends it", async ([keep, line, seconds]) => {
  const [auth, browser] = [define(), new Client()];
  await visit(browser, auth, signIn);
  await visit(browser, auth, (session) => session.keep(keep));
  await visit(browser, auth, (session) => Object.assign(session.data, { more: 1 }));
  expect(browser.lines).toEqual([expect.stringMatching(line)]);
  at(seconds + 1);
  expect(await visit(browser, auth)).toEqual({});
  at(seconds);
  expect(await visit(browser, auth)).toEqual({ user: "ada", more: 1 });
  await visit(browser, auth, (session) => {
    session.destroy();
    signIn(session);
  });
  expect(browser.lines[0]).toContain("Max-Age=1000;");
});

describe("chunks", () => {
  const auth = define({ chunks: 3, rolling: true });
  const fill = (session) => Object.assign(session.data, { token });

  test("come and go with the size, and one that fits is a cookie of format 1", async () => {
    const browser = new Client();
    await visit(browser, auth, fill);
    expect([...browser.jar.keys()]).toEqual(["auth", "auth~1", "auth~2"]);
    expect(Math.max(...browser.lines.map((line) => line.length))).toBeLessThanOrEqual(4096);
    await visit(browser, auth, (session) => Object.assign(session.data, { token: "t" }));
    expect(browser.cookie).toMatch(/^auth=e1t\.\d+\.1000\.[\w-]+$/);
    const cookie = defineCookie("auth", { secrets: [SECRET], encrypt: true });
    expect(await cookie.parse(browser.cookie)).toEqual({ token: "t" });
  });

  test.for([1, 2])("past %i, a session is too big", async (chunks) => {
    await expect(visit(new Client(), define({ chunks }), fill)).rejects.toMatchObject({
      code: "too-big",
    });
  });

  test("roll, are kept, and move to a new secret", async () => {
    const browser = new Client();
    await visit(browser, auth, (session) => fill(session) && session.keep(5000));
    for (const [seconds, secrets] of [
      [1, [NEW_SECRET, SECRET]],
      [4000, [NEW_SECRET]],
      [8000, [NEW_SECRET]],
    ]) {
      at(seconds);
      expect(await visit(browser, define({ chunks: 3, rolling: true, secrets }))).toEqual({
        token,
      });
      expect(browser.lines).toEqual(Array(3).fill(expect.stringContaining("Max-Age=5000;")));
    }
    await visit(browser, define({ chunks: 3, secrets: [NEW_SECRET] }), (session) =>
      session.destroy(),
    );
    expect([...browser.jar.keys()]).toEqual([`auth~out.${Date.now()}`]);
  });

  test("that are damaged, missing, repeated, reordered or another's are no session", async () => {
    const [mine, other] = [new Client(), new Client()];
    for (const browser of [mine, other]) await visit(browser, auth, fill);
    const parts = [...mine.jar.values()];
    const part = fc.oneof(
      fc.constantFrom(...parts, ...parts, ""),
      fc.constant(other.jar.get("auth~1")),
      fc
        .tuple(fc.constantFrom(...parts), fc.nat(1000), fc.constantFrom("", "A", "2"))
        .map(([text, place, letter]) => text.slice(0, place) + letter + text.slice(place + 1)),
    );
    const check = async (place, value, swap) => {
      const sent = parts.with(place, value);
      if (swap) sent.reverse();
      const cookie = [...mine.jar.keys()].map((name, index) => `${name}=${sent[index]}`).join("; ");
      const { data } = await auth.load(request("/", cookie));
      expect(data).toEqual(`${sent}` === `${parts}` ? { token } : {});
    };
    await fc.assert(fc.asyncProperty(fc.nat(2), part, fc.boolean(), check), {
      numRuns: 300,
      seed: 12,
    });
  });
});

test("the frozen samples of a kept, chunked session and its message open", async () => {
  const session = await define({ chunks: 2 }).load(request("/", frozen.session));
  expect([session.data, session.take("note")]).toEqual([{ token: "t".repeat(3100) }, "Kraków"]);
  signIn(session);
  expect(setCookies(await session.headers())[0]).not.toContain("Max-Age");
});

test("the frozen samples of sessions with ids open, until their marker is there", async () => {
  const { json, codec: coded, message, marker } = frozen.ids;
  const codec = { encode: (data) => data.user ?? "", decode: (user) => ({ user }) };
  for (const [auth, cookie] of [
    [define(), json],
    [define({ codec }), coded],
  ]) {
    const session = await auth.load(request("/", `${cookie}; ${message}`));
    expect([session.data, session.take("note")]).toEqual([{ user: "ada" }, "Kraków"]);
    const ended = await auth.load(request("/", `${cookie}; ${message}; ${marker}`));
    expect([ended.data, ended.take("note")]).toEqual([{}, undefined]);
  }
});

test("the frozen samples of stamped sessions open, until a higher marker is there", async () => {
  const { json, codec: coded, message, movedMessage, marker, nextMarker } = frozen.stamps;
  const codec = { encode: (data) => data.user ?? "", decode: (user) => ({ user }) };
  for (const [auth, cookie] of [
    [define(), `${json}; ${message}`],
    [define({ codec }), `${coded}; ${movedMessage}`],
  ]) {
    const session = await auth.load(request("/", `${cookie}; ${marker}`));
    expect([session.data, session.take("note")]).toEqual([{ user: "ada" }, "Kraków"]);
    const ended = await auth.load(request("/", `${cookie}; ${marker}; ${nextMarker}`));
    expect([ended.data, ended.take("note")]).toEqual([{}, undefined]);
  }
});

test.for([
  ["/", { origin: "http://localhost:3000" }, {}, false],
  ["/", { referer: "http://[::1]/a", origin: "null" }, {}, false],
  ["/", { origin: "http://127.0.0.1" }, { secure: true }, true],
  ["/", {}, {}, true],
  ["/", { origin: "https://app.test", referer: "http://localhost/" }, {}, true],
  ["/", { origin: "http://localhost.evil.test" }, {}, true],
  ["/", { referer: "http://localhost/", "sec-fetch-site": "cross-site" }, {}, true],
  ["https://app.test/", { referer: "http://localhost/" }, {}, true],
])("%s with %o and %o is Secure: %s", async ([url, headers, options, isSecure]) => {
  const session = await define(options).load(request(url, "", { headers }));
  signIn(session);
  expect(setCookies(await session.headers())[0].includes("; Secure")).toBe(isSecure);
});

test.for(["__Http-x", "__Host-Http-x"])("%s needs httpOnly and secure", (name) => {
  expect(() => defineCookie(name, { httpOnly: false })).toThrow(/httpOnly/);
  expect(() => defineCookie(name, { secure: false })).toThrow(/secure/);
  expect(defineCookie(name).name).toBe(name);
});

const crossSite = { "sec-fetch-site": "cross-site" };
test.for([
  [{}, { headers: crossSite }, true],
  [{}, { headers: { "sec-fetch-site": "same-site" }, method: "POST" }, true],
  [{}, { headers: crossSite, method: "POST" }, false],
  [{}, { headers: { ...crossSite, "content-type": "multipart/form-data" } }, false],
  [{}, { headers: { ...crossSite, "sec-fetch-dest": "iframe" } }, false],
  [{}, { headers: { origin: "null" }, method: "POST" }, false],
  [{ sameSite: "strict" }, { headers: crossSite }, false],
  [{ sameSite: "strict" }, { headers: { referer: "https://mail.test/" } }, false],
  [{ sameSite: "none" }, { headers: crossSite, method: "POST" }, true],
  [{ partitioned: true }, { headers: crossSite, method: "POST" }, true],
])("with %o, the request %j saves a changing default: %s", async ([options, init, isSaved]) => {
  const schema = z.object({ id: z.string().default(() => crypto.randomUUID()) });
  const session = await define({ ...options, schema }).load(request("/", "", init));
  expect((await session.headers()).has("set-cookie")).toBe(isSaved);
});

test("a cookie that no longer fits the schema is dropped, and that is logged once", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const withRoles = (roles) => define({ schema: z.object({ role: z.enum(roles).optional() }) });
  const [browser, narrowed] = [new Client(), withRoles(["staff"])];
  await visit(browser, withRoles(["staff", "intern"]), ({ data }) =>
    Object.assign(data, { role: "intern" }),
  );
  await narrowed.load(request("/", "auth=e1t.1..AAAA"));
  expect(warn).not.toHaveBeenCalled();
  for (const _ of [1, 2]) expect(await visit(browser, narrowed)).toEqual({});
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"auth".*"role".*\.catch\(\)/)]]);
  expect(warn.mock.calls[0][0]).not.toContain("intern");
  warn.mockRestore();
});
