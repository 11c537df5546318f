import { createCookie } from "@remix-run/node";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  Browser,
  NEW_SECRET,
  request,
  SECRET,
  setCookies,
  visitSession as visit,
} from "../../../test/browser.js";
import * as released from "../../../test/released/cookies-0.1.0.js";
import { createSealer, defineCookie, defineSession } from "../public.js";

const START = Date.parse("2026-12-21T00:00:00Z");
beforeEach(() => vi.setSystemTime(START));
afterEach(() => vi.useRealTimers());

const secrets = [SECRET];
const define = (options) => defineSession("auth", { secrets, ...options });
const as = (user) => (session) => Object.assign(session.data, { user });
const destroy = (session) => session.destroy();
const codec = {
  encode: (data) => Buffer.from(JSON.stringify(data)),
  decode: (bytes) => JSON.parse(Buffer.from(bytes)),
};

/** How Ada got her session, and the definition that she meets afterwards. */
const beginnings = {
  "this version": [{}, (browser) => visit(browser, define(), as("ada"))],
  "a codec": [{ codec }, (browser) => visit(browser, define({ codec }), as("ada"))],
  "the released version": [
    {},
    (browser) => visit(browser, released.defineSession("auth", { secrets }), as("ada")),
  ],
  "an old secret": [
    { secrets: [NEW_SECRET, SECRET] },
    (browser) => visit(browser, define(), as("ada")),
  ],
  Remix: [
    { remixSecrets: ["old"] },
    async (browser) =>
      browser.take([
        ["set-cookie", await createCookie("auth", { secrets: ["old"] }).serialize({ user: "ada" })],
      ]),
  ],
};
const works = {
  read: () => {},
  write: ({ data }) => Object.assign(data, { count: (data.count ?? 0) + 1 }),
  grow: ({ data }) => Object.assign(data, { token: data.token ? undefined : "t".repeat(5000) }),
  keep: (session) => session.keep(100_000),
  browser: (session) => session.keep("browser"),
  flash: (session) => session.flash("note", session.data.user ?? "nobody"),
  take: (session) => session.take("note"),
};

test.for(Object.keys(beginnings))(
  "in any order of requests and answers, a session from %s stays ended, and a later sign-in opens",
  async (name) => {
    const [options, begin] = beginnings[name];
    const auth = define({ ...options, chunks: 2, rolling: true, maxAge: 100_000 });
    // A number lets one of the answers arrive that are on their way.
    const steps = fc.array(fc.oneof(fc.constantFrom(...Object.keys(works), "wait"), fc.nat()), {
      maxLength: 10,
    });
    const property = fc.asyncProperty(steps, steps, steps, async (before, during, after) => {
      vi.setSystemTime(START);
      const browser = new Browser();
      await begin(browser);
      const underWay = [];
      async function send(work) {
        const session = await auth.load(request("/", browser.cookie));
        work(session);
        return session.headers();
      }
      async function play(list, check = () => {}) {
        for (const step of list) {
          if (step === "wait") vi.setSystemTime(Date.now() + 10_000_000 / 3);
          else if (step in works) underWay.push(await send(works[step]));
          else if (underWay.length) browser.take(underWay.splice(step % underWay.length, 1)[0]);
          await check();
        }
      }
      async function checkEnded() {
        const session = await auth.load(request("/", browser.cookie));
        expect([session.data.user, session.take("note")]).not.toContain("ada");
      }

      await play(before);
      fc.pre((await auth.load(request("/", browser.cookie))).data.user === "ada");
      const signOut = await send(destroy);
      await play(during);
      browser.take(signOut);
      await checkEnded();
      await play(after, checkEnded);
      await play(
        underWay.map(() => 0),
        checkEnded,
      );
      await visit(browser, auth, as("ben"));
      expect((await visit(browser, auth)).user).toBe("ben");
    });
    await fc.assert(property, { numRuns: 150, seed: 17 });
  },
);

test("a sign-in in the request of the sign-out is another session", async () => {
  const [auth, browser] = [define(), new Browser()];
  await visit(browser, auth, as("ada"));
  const ada = browser.jar.get("auth");
  await visit(browser, auth, (session) => destroy(session) ?? as("ben")(session));
  expect(await visit(browser, auth)).toEqual({ user: "ben" });
  browser.jar.set("auth", ada);
  expect([await visit(browser, auth), [...browser.jar.keys()]]).toEqual([{}, ["auth~ended"]]);
});

test("sign-outs share one small cookie, and a visitor without a session gets none", async () => {
  const [auth, browser] = [define(), new Browser()];
  await visit(browser, auth, destroy);
  expect(browser.cookie).toBe("");
  for (let round = 0; round < 30; round++) {
    await visit(browser, auth, as("ada"));
    await visit(browser, auth, destroy);
  }
  expect(browser.cookie).toMatch(/^auth~ended=[\da-f.]{103}$/);
  expect(browser.lines[1]).toMatch(/Max-Age=34560000; Path=\/; HttpOnly; Secure/);
});

test("no marker throws, opens a session, or reaches a header as it was sent", async () => {
  const [auth, browser] = [define(), new Browser()];
  await visit(browser, auth, as("ada"));
  const check = async (marker, isSignedIn) => {
    const session = await auth.load(
      request("/", `${isSignedIn ? browser.cookie : ""}; auth~ended=${marker}`),
    );
    expect(session.data).toEqual(isSignedIn ? { user: "ada" } : {});
    session.destroy();
    expect(setCookies(await session.headers()).at(-1)).toMatch(
      /^auth(~ended)?=[\da-f.]{0,103}; Max-Age/,
    );
  };
  const marker = fc.oneof(fc.string(), fc.stringMatching(/^[\da-f.]{200}$/));
  await fc.assert(fc.asyncProperty(marker, fc.boolean(), check), { seed: 17 });
});

test.for([{}, { codec }])(
  "a cookie and a sealer of the session's name read the data alone (%#)",
  async (options) => {
    const browser = new Browser();
    await visit(browser, define(options), as("ada"));
    const sealing = { ...options, secrets, encrypt: true };
    expect(await defineCookie("auth", sealing).parse(browser.cookie)).toEqual({ user: "ada" });
    expect(await createSealer(sealing).open("auth", browser.jar.get("auth"))).toEqual({
      user: "ada",
    });
  },
);

describe("beside the released version", () => {
  test("each reads what the other wrote", async () => {
    const [old, browser] = [released.defineSession("auth", { secrets }), new Browser()];
    await visit(browser, define(), (session) => as("ada")(session) && session.flash("note", "hi"));
    await visit(browser, old, (session) =>
      Object.assign(session.data, { note: session.take("note") }),
    );
    expect(await visit(browser, define())).toEqual({ user: "ada", note: "hi" });
  });

  test.for([1, 2])(
    "the largest session that it put into %i cookie(s) can be written again",
    async (chunks) => {
      const [old, browser] = [released.defineSession("auth", { secrets, chunks }), new Browser()];
      let size = chunks * 3100;
      const fill =
        (letter) =>
        ({ data }) =>
          Object.assign(data, { token: letter.repeat(size) });
      while (!(await visit(browser, old, fill("a")).catch(() => false))) size--;
      await visit(browser, define({ chunks }), fill("b"));
      expect(Math.max(...browser.lines.map((line) => line.length))).toBeLessThanOrEqual(4096);
      expect(await visit(browser, define({ chunks }))).toEqual({ token: "b".repeat(size) });
    },
  );
});
