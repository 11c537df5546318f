import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { widenAfterwards } from "../../packages/server/testing/paths.js";
import { plain, SECRET, visitSession } from "../browser.js";
import { createApp, dataPath, FORM, HostClient, setups } from "./hosts.js";

const auth = defineSession("auth", { secrets: [SECRET] });
const text = z.string().default("");
const schema = z.object({ q: text, last: text, theme: text });
const fields = { last: { param: false }, theme: { share: false, resetOn: ["q"] } };
const define = (name, cookie) => defineState(name, schema, { fields, cookie });
const states = [
  define("searches"),
  define("sealed-searches", { secrets: [SECRET], encrypt: true }),
];
const [searches] = states;
const USED = { q: "secret", last: "secret", theme: "dark" };
const CLEARED = { q: "", last: "", theme: "dark" };

async function visitorWith(used, options) {
  const visitor = new HostClient();
  await visitSession(visitor, auth, (session) => Object.assign(session.data, { user: "ada" }));
  for (const state of used)
    visitor.take(new Headers({ "Set-Cookie": await state.toCookie(USED, options) }));
  return visitor;
}

const memoryOf = async (visitor, state, options) => (await state.parse(visitor, options)).state;
const toHome = () => new Response(null, { status: 302, headers: { Location: "/" } });

describe.for(setups)("$name", (setup) => {
  const serve = (page) => createApp(setup, [{ ErrorBoundary: () => null }, page]);
  const signingOut = (then = toHome) =>
    auth.wrap((args, session) => session.destroy() ?? then(args, session));

  test.for([
    ["a redirect", "/page", toHome],
    ["data", "/page", () => ({})],
    ["data for a fetcher", dataPath(setup, "/page", "r1"), () => ({})],
    ["an error", "/page", () => Promise.reject(new Error("down"))],
  ])("a sign-out that ends with %s forgets every view, and no setting", async ([, path, then]) => {
    const visitor = await visitorWith(states);
    visitor.jar.set("cm-searches~in", "q=newer+secret&theme=blue").set("cm-searches~sum", "x");
    await visitor.ask(serve({ action: signingOut(then) }), path, FORM);
    expect([...visitor.jar.keys()].filter((name) => name.startsWith("cm-")).sort()).toEqual([
      "cm-sealed-searches",
      "cm-searches",
    ]);
    expect(await memoryOf(visitor, states[0])).toEqual({ ...CLEARED, theme: "blue" });
    expect(await memoryOf(visitor, states[1])).toEqual(CLEARED);
  });

  test("a view with a scope stays", async () => {
    const visitor = await visitorWith([searches], { scope: "ada" });
    await visitor.ask(serve({ action: signingOut() }), "/page", FORM);
    expect(await memoryOf(visitor, searches, { scope: "ada" })).toEqual(USED);
  });

  test.for([
    ["/page", ""],
    ["/page?q=secret", "secret"],
  ])("the loaders after it at %s neither restore the view nor store it", async ([path, q]) => {
    const visitor = await visitorWith([searches]);
    const loader = searches.wrap((_args, view) => view.state);
    const response = await visitor.ask(
      serve({ loader, action: signingOut(() => ({})) }),
      path,
      FORM,
    );
    const { r1 } = await response.json();
    expect([r1.q, r1.last, r1["cookieState:searches"].cookie]).toEqual([q, "", undefined]);
    expect(await memoryOf(visitor, searches)).toMatchObject({ q: "", last: "" });
  });

  test("a sign-in keeps what it gives the state itself", async () => {
    const visitor = await visitorWith([searches]);
    async function signIn(args, session) {
      session.data.user = "ben";
      (await searches.load(args)).update({ last: "ben", theme: "green" });
      return toHome();
    }
    await visitor.ask(serve({ action: signingOut(signIn) }), "/page", FORM);
    expect(await memoryOf(visitor, searches)).toEqual({ q: "", last: "ben", theme: "green" });
  });

  test.for([
    ["has a narrower path", { path: "/shop" }, {}],
    // The states of all other tests are cleared too, and so need room.
    [
      "is left out of another site's request",
      { budget: 100_000 },
      { "sec-fetch-site": "cross-site" },
    ],
  ])("a cookie that %s is cleared unseen", async ([, cookie, headers]) => {
    for (const name of ["cm-mixed", "cm-filters"]) widenAfterwards(name);
    const mixed = defineState("mixed", schema, { fields: { theme: { share: false } }, cookie });
    const filters = defineState("filters", z.object({ q: text }), { cookie });
    const visitor = await visitorWith([mixed]);
    await visitor.visit(filters, "/?q=secret");
    const init = { method: "POST", headers };
    visitor.take(
      (await new HostClient().send(serve({ action: signingOut() }), "/page", init)).headers,
    );
    expect(await memoryOf(visitor, mixed)).toEqual(CLEARED);
    expect(visitor.jar.has("cm-filters")).toBe(false);
  });
});

test("without a boundary, the session's own headers forget the views", async () => {
  const visitor = await visitorWith(states);
  await visitSession(visitor, auth, (session) => session.destroy());
  for (const state of states) expect(await memoryOf(visitor, state)).toEqual(CLEARED);
});

test("a setting that equals only the schema's default stays", async () => {
  const visitor = new HostClient();
  visitor.jar.set(...plain("cm-searches", { q: "secret", theme: "" }).split(/=(.*)/));
  await visitSession(visitor, auth, (session) => session.destroy());
  expect((await memoryOf(visitor, searches, { defaults: { theme: "dark" } })).theme).toBe("");
});

test("the lines for thirty cookies fit into a proxy's buffer", async () => {
  const visitor = new HostClient();
  for (let count = 0; count < 30; count++) {
    const state = defineState(`one-of-many-lists-${count}`, z.object({ q: text }));
    await visitor.visit(state, "/?q=secret");
  }
  await visitSession(visitor, auth, (session) => session.destroy());
  expect([...visitor.jar.keys()]).toEqual([expect.stringMatching(/^auth~out/)]);
  expect(visitor.lines.join("Set-Cookie: \r\n").length).toBeLessThan(3500);
});

test("a default that has begun to throw stops no sign-out", async () => {
  let isBroken = false;
  const q = z.string().default(() => (isBroken ? q.no.member : ""));
  const visitor = new HostClient();
  await visitor.visit(defineState("broken-default", z.object({ q })), "/?q=secret");
  isBroken = true;
  await visitSession(visitor, auth, (session) => session.destroy());
  expect(visitor.jar.has("cm-broken-default")).toBe(false);
});
