import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { defineSession } from "../../packages/cookies/public.js";
import { request, SECRET, SiteJar } from "../browser.js";
import { createApp, dataPath, FORM, HostClient, setups } from "./hosts.js";

const define = (options) => defineSession("auth", { secrets: [SECRET], ...options });

beforeEach(() => vi.setSystemTime("2026-12-21T00:00:00Z"));
afterEach(() => vi.useRealTimers());

const WORKS = {
  in: (session) => session.destroy() ?? Object.assign(session.data, { user: "ada" }),
  out: (session) => session.destroy(),
  write: ({ data }) => Object.assign(data, { count: (data.count ?? 0) + 1 }),
  basket: ({ data }) => Object.assign(data, { basket: ["tea"] }),
  read() {},
};

describe.for(setups)("$name", (setup) => {
  /** `write…` is a request that has left, `←write` the arrival of its answer, and a number is seconds. */
  async function play(script, options, browser = new SiteJar()) {
    const auth = define(options);
    const action = auth.wrap(({ params }, session) => WORKS[params.work](session) ?? null);
    const app = createApp(setup, [{}, { action }], {
      path: ":folder/:work",
      middleware: [auth.middleware],
    });
    const underWay = {};
    for (const step of script.split(" ")) {
      const [work] = /[a-z]+/.exec(step) ?? [];
      vi.setSystemTime(Date.now() + 1 + (work ? 0 : step * 1000));
      if (step.startsWith("←")) browser.take(underWay[work]);
      else if (work) {
        const path = `/${work === "out" ? "elsewhere" : "app"}/${work}`;
        const headers = { ...FORM.headers, host: "app.test", cookie: browser.header(path) };
        const response = await app(new Request(`https://app.test${path}`, { ...FORM, headers }));
        if (step.endsWith("…")) underWay[work] = response.headers;
        else browser.take(response.headers);
      }
    }
    expect(app.errors).toEqual([]);
    return (await auth.load(request("/", browser.header("/app")))).data.user;
  }

  test.for([
    ["basket… in write… ←basket out ←write"],
    ["in out… out in write… out ←out ←write"],
    ["in 90 read… 20 out ←read", { rolling: true, maxAge: 100 }],
    ["in write… out ←write", { path: "/app" }],
  ])("%s ends signed out (%j)", async ([script, options]) => {
    expect(await play("in", options)).toBe("ada");
    expect(await play(script, options)).toBeUndefined();
  });

  test("a user whose cookie has a domain that was dropped does not come back", async () => {
    const browser = new SiteJar();
    await play("in", { domain: "app.test" }, browser);
    expect(await play(`out${" in out".repeat(9)}`, {}, browser)).toBeUndefined();
  });

  test("a slow read does not delete the next sign-in", async () => {
    expect(await play("in write… out ←write read… in ←read")).toBe("ada");
  });

  const auth = define();
  const serve = (...modules) => createApp(setup, modules, { middleware: [auth.middleware] });
  const sessionOf = ({ cookie }) => auth.load(request("/", cookie));
  const reading = { loader: auth.wrap((_args, { data }) => ({ user: data.user ?? null })) };
  const failing = (work) =>
    auth.wrap(async (_args, session) => {
      work(session);
      for (let turn = 0; turn < 5; turn++) await setImmediate();
      throw new Error("down");
    });
  function signIn(session) {
    session.data.user = "ada";
  }
  /** An error page's loaders run only above the route that has the boundary. */
  const boundary = { ErrorBoundary: () => null };

  test("an action that signs in and then throws saves nothing", async () => {
    const visitor = new HostClient();
    const app = serve(reading, { action: failing(signIn), ...boundary });
    const response = await visitor.ask(app, "/page", FORM);
    expect([response.status, (await response.json()).root]).toEqual([500, { user: null }]);
    expect(visitor.lines).toEqual([]);
  });

  test("its destroy() holds, and what followed that does not", async () => {
    const visitor = new HostClient();
    await visitor.ask(
      serve({}, { action: auth.wrap((_args, one) => WORKS.in(one)) }),
      "/page",
      FORM,
    );
    await visitor.ask(serve(reading, { action: failing(WORKS.in), ...boundary }), "/page", FORM);
    expect((await sessionOf(visitor)).data).toEqual({});
  });

  test("a prefetch leaves a message for the visit", async () => {
    const action = auth.wrap((_args, session) => session.flash("note", "Saved") ?? null);
    const loader = auth.wrap((_args, session) => ({ note: session.take("note") ?? "none" }));
    const visitor = new HostClient();
    await visitor.ask(serve({}, { action }), "/page", FORM);
    const ask = async (headers) =>
      (
        await visitor.ask(serve({}, { loader }), dataPath(setup, "/page", "r1"), { headers })
      ).text();
    expect(await ask({ "sec-purpose": "prefetch" })).toContain("none");
    expect([await ask(), await ask()]).toEqual([
      expect.stringContaining("Saved"),
      expect.stringContaining("none"),
    ]);
  });

  test("a cookie whose name begins with U+00A0 is not the session's", async () => {
    const host = defineSession("__Host-id", { secrets: [SECRET] });
    const loader = host.wrap((_args, { data }) => ({ ...WORKS.write({ data }) }));
    const [app, visitor] = [createApp(setup, [{ loader }, {}]), new HostClient()];
    await visitor.ask(app, "/page");
    const countWith = async (cookie) =>
      (await (await visitor.send(app, "/page", { headers: { cookie } })).json()).root.count;
    expect([await countWith(visitor.cookie), await countWith(`\u00a0${visitor.cookie}`)]).toEqual([
      2, 1,
    ]);
  });
});
