import { expect, test } from "vitest";
import { request, setCookies } from "../../../test/browser.js";
import { createGate } from "../../../test/gate.js";
import { dataOf, define, signIn, toHeader } from "../testing/sessions.js";

// What a session's wrap gives to whoever has called it.

const auth = define();
const argsWith = (params = {}) => ({ request: request(), params });

test.for([200, 302, 404])(
  "a %i is the very same response if there is nothing to add",
  async (status) => {
    const own = new Response(null, { status });
    expect(await auth.wrap(() => own)({ request: request() })).toBe(own);
  },
);

test("so is a 200 beside a loader that is still running", async () => {
  const [own, params, ended] = [new Response(), {}, createGate()];
  const other = auth.wrap(() => ended.opened)(argsWith(params));
  expect(await auth.wrap(() => own)(argsWith(params))).toBe(own);
  ended.open();
  await other;
});

test("plain data gets the cookie itself if the wrapped handler around it has another session", async () => {
  const inner = auth.wrap((_args, session) => signIn(session) ?? { saved: true });
  const outer = define({ path: "/other" }).wrap(async (args) => {
    const result = await inner({ request: args.request });
    return new Response(JSON.stringify(setCookies(result.headers)));
  });
  const lines = await (await outer({ request: request() })).json();
  expect(await dataOf(auth, toHeader(lines))).toEqual({ user: "ada" });
});

test("a change that is made while the cookie is being sealed is in that cookie", async () => {
  const args = argsWith();
  const [first, second] = [await auth.load(args), await auth.load({ ...args })];
  signIn(first);
  const sealing = first.headers();
  second.data.theme = "dark";
  expect(await dataOf(auth, toHeader(setCookies(await sealing)))).toEqual({
    user: "ada",
    theme: "dark",
  });
});

test("after `load` has ended, the next first-time visitor with the same `params` has a session of their own", async () => {
  const params = {};
  const first = auth.wrap(async (args) => signIn(await auth.load(args)) ?? null);
  await first(argsWith(params));
  expect(await auth.wrap((_args, { data }) => ({ ...data }))(argsWith(params))).toEqual({});
});
