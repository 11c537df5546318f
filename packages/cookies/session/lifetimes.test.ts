import { createCookie } from "@remix-run/node";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { request } from "../../../test/browser.js";
import { dataOf, define, linesAfter, namesOf, signIn, toHeader } from "../testing/sessions.js";

const START = Date.parse("2027-01-01T00:00:00Z");
const after = (seconds) => vi.setSystemTime(START + seconds * 1000);
const expires = new Date(START + 1000 * 1000);
const write = (session) => void Object.assign(session.data, { count: Date.now() });
const keeping = (lifetime) => (session) => signIn(session) ?? session.keep(lifetime);
const termsOf = ([line]) => line.match(/(Max-Age|Expires)=[^;]+/g) ?? [];

beforeEach(() => after(0));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test.for([
  [{}, undefined, [`Max-Age=${30 * 86_400}`], 30 * 86_400],
  [{ maxAge: 100 }, undefined, ["Max-Age=100"], 100],
  [{ maxAge: 100 }, 500, ["Max-Age=500"], 500],
  [{ maxAge: 100 }, "browser", [], 100],
  [{ expires }, undefined, [`Expires=${expires.toUTCString()}`], 1000],
  [{ expires }, 500, ["Max-Age=500"], 500],
  [{ expires }, 1003, ["Max-Age=1003"], 1003],
  [{ expires }, "browser", [], 1000],
])(
  "with %j and keep(%s), the browser is told %j, and the server ends it after %i seconds",
  async ([options, keep, terms, seconds]) => {
    const auth = define(options);
    const lines = await linesAfter(auth, keep ? keeping(keep) : signIn);
    const cookie = toHeader(lines);
    expect(termsOf(lines)).toEqual(terms);
    expect(termsOf(await linesAfter(auth, write, cookie)), "after a write").toEqual(terms);
    after(seconds);
    expect((await dataOf(auth, cookie)).user).toBe("ada");
    after(seconds + 1);
    expect(await dataOf(auth, cookie)).toEqual({});
  },
);

test("a shorter maxAge of a later deploy ends the sessions that have no lifetime of their own", async () => {
  const cookie = toHeader(await linesAfter(define({ maxAge: 1000 }), signIn));
  after(101);
  expect(await dataOf(define({ maxAge: 100 }), cookie)).toEqual({});
});

test("from `expires` on, nothing is stored", async () => {
  after(1000);
  const lines = await linesAfter(
    define({ expires }),
    (session) => signIn(session) ?? session.flash("a", 1),
  );
  expect(namesOf(lines)).toEqual(["-auth", "-auth~flash.YQ"]);
});

test("a message ends with the browser, and a sign-out's marker outlasts every session", async () => {
  const auth = define({ expires });
  expect(termsOf(await linesAfter(auth, (session) => session.flash("a", 1)))).toEqual([]);
  const lines = await linesAfter(auth, (session) => session.destroy());
  expect(termsOf(lines.slice(-1))).toEqual([`Max-Age=${400 * 86_400}`]);
});

test("destroy ends what keep has said", async () => {
  const auth = define({ maxAge: 100 });
  const cookie = toHeader(await linesAfter(auth, keeping(500)));
  expect(
    termsOf(await linesAfter(auth, (session) => session.destroy() ?? signIn(session), cookie)),
  ).toEqual(["Max-Age=100"]);
});

test.for([0, -1, 1.5, "60", undefined])("keep(%j) is refused", async (lifetime) => {
  const session = await define().load(request());
  expect(() => session.keep(lifetime)).toThrow(expect.objectContaining({ code: "invalid" }));
});

test.for([
  [{ maxAge: 100 }, 1000, 99, 100],
  [{ maxAge: 100 }, "browser", 9, 10],
])(
  "with %j and keep(%s), rolling waits for %i seconds and renews after %i",
  async ([options, keep, early, due]) => {
    const auth = define({ ...options, rolling: true });
    const cookie = toHeader(await linesAfter(auth, keeping(keep)));
    for (const [seconds, names] of [
      [early, []],
      [due, ["auth"]],
    ]) {
      after(seconds);
      expect(namesOf(await linesAfter(auth, undefined, cookie))).toEqual(names);
    }
  },
);

test("nothing rolls without the option, or towards a fixed end", async () => {
  for (const auth of [define({ maxAge: 1000 }), define({ expires, rolling: true })]) {
    after(0);
    const cookie = toHeader(await linesAfter(auth, signIn));
    after(900);
    expect(await linesAfter(auth, undefined, cookie)).toEqual([]);
  }
});

test("any sign-out ends a session in Remix's format, which has no time", async () => {
  const cookie = toHeader([
    await createCookie("auth", { secrets: ["old"] }).serialize({ user: "ada" }),
  ]);
  const auth = define({ remixSecrets: ["old"] });
  expect([await dataOf(auth, cookie), await dataOf(auth, `${cookie}; auth~out.1=1`)]).toEqual([
    { user: "ada" },
    {},
  ]);
});

test("only a number up to a century ahead is a marker", async () => {
  const auth = define();
  const cookie = toHeader(await linesAfter(auth, signIn));
  const century = START + 100 * 365 * 86_400_000;
  const userBeside = async (name) => (await dataOf(auth, `${cookie}; ${name}=1`)).user;
  expect(await userBeside(`auth~out.${century}`)).toBeUndefined();
  for (const name of [
    `auth~out.${century + 1}`,
    "auth~out.1.5",
    "auth~out.1e3",
    "auth~out.+5",
    "cart~out.5",
  ])
    expect(await userBeside(name), name).toBe("ada");
});

test.for([
  [{ origin: "http://localhost:3000" }, false],
  [{ referer: "http://app.eu.localhost/page" }, false],
  [{ origin: "null", referer: "http://127.10.0.1:8080/" }, false],
  [{ origin: "http://[::1]:3000" }, false],
  [{ origin: "http://localhost.evil.test" }, true],
  [{ origin: "http://app.test", referer: "http://localhost/" }, true],
  [{ referer: "https://app.test/?from=http://localhost/" }, true],
  [{ referer: "http://localhost/", "sec-fetch-site": "cross-site" }, true],
  [{ referer: "http://localhost/", "x-forwarded-proto": "https" }, true],
])("after a request with %j, the cookie is Secure: %s", async ([headers, isSecure]) => {
  const [line] = await linesAfter(define(), signIn, "", { headers });
  expect([/; Secure/.test(line), /; HttpOnly/.test(line)]).toEqual([isSecure, true]);
});

test("a session's own options are known, and a bad one is named", () => {
  define({ rolling: true, chunks: 2, maxAge: 5 });
  expect(() => define({ roling: true })).toThrow(/"auth".*`roling`.*`rolling`/);
  for (const chunks of [0, 1.5])
    expect(() => define({ chunks })).toThrow(
      expect.objectContaining({ code: "invalid", message: expect.stringContaining("`chunks`") }),
    );
});
