import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { cookieStateMiddleware, withCookieState } from "../../packages/boundary/index.js";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { request, SECRET, setCookies, visitSession } from "../browser.js";
import { createGate } from "../gate.js";
import { createApp, dataPath, FORM, HostClient, setups } from "./hosts.js";

// The rules of the boundary that the properties beside this file do not hold.

const auth = defineSession("auth", { secrets: [SECRET] });
const schema = z.object({ q: z.string().default(""), page: z.int().default(1) });
const orders = defineState("orders", schema, { fields: { page: { resetOn: "*" } } });
const sessionOf = ({ cookie }) => auth.load(request("/", cookie));
const memoryOf = async ({ cookie }) => (await orders.parse({ cookie })).state;
const asItIs = (build) => build;
const fail = () => Promise.reject(new Error("down"));
const showing = orders.wrap((_args, { state }) => ({ state }));
const renewing = auth.wrap((_args, { data }) => ({ ...Object.assign(data, { token: "new" }) }));
const TEA = { q: "tea", page: 3 };

async function arrive() {
  const visitor = new HostClient();
  await visitor.visit(orders, "/?q=tea&page=3");
  await visitSession(visitor, auth, (session) => {
    session.data.user = "ada";
    session.flash("note", "Saved");
  });
  return visitor;
}

beforeEach(() => {
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.for(setups.filter(({ hasHeaders }) => !hasHeaders))("$name", (setup) => {
  const { redirect, RouterContextProvider } = setup.runtime;
  const serve = (root, page, options) =>
    createApp(setup, [root, { ErrorBoundary: () => null, ...page }], options);
  const hasMiddleware = setup.hasMiddleware || setup.name.startsWith("React Router 8");
  const newContext = () => (hasMiddleware ? new RouterContextProvider() : {});

  describe("a request", () => {
    test("has one session object, by any way", async () => {
      const seen = [];
      const loader = auth.wrap(async (args, session) => {
        seen.push(session, await auth.load(args), await auth.load(args.request));
        if (setup.hasMiddleware) seen.push(args.context.get(auth.context));
        return null;
      });
      const app = serve({ loader }, { loader, action: loader }, { middleware: [auth.middleware] });
      await new HostClient().ask(app, "/page", FORM);
      expect([seen.length >= 9, new Set(seen).size]).toEqual([true, 1]);
    });

    test("gives `perRequest` its params and context, also after load(request)", async () => {
      const perRequest = vi.fn(({ params, context }) => ({ scope: params && context && "north" }));
      const scoped = defineState("scoped", schema, { perRequest });
      const loader = vi.fn(async ({ request }) => (await scoped.load(request)).state);
      const visitor = new HostClient();
      await visitor.ask(serve({}, { loader }), "/page?q=tea");
      const [[given], [args]] = [perRequest.mock.lastCall, loader.mock.lastCall];
      expect([given.params === args.params, given.context === args.context]).toEqual([true, true]);
      const { state } = await scoped.parse({ cookie: visitor.cookie }, { scope: "north" });
      expect(state.q).toBe("tea");
    });

    test("is found by the entry's own request too", async () => {
      const render = async (sent) => new Response((await auth.load(sent)).data.user);
      const response = await (await arrive()).ask(serve({}, {}, { render }), "/page");
      expect([await response.text(), response.headers.get("Cache-Control")]).toEqual([
        "ada",
        "private, no-cache",
      ]);
    });

    test.for([showing, renewing, (args) => orders.load(args), (args) => orders.forget(args)])(
      "without the boundary fails with the line to add (%#)",
      async (loader) => {
        vi.stubEnv("NODE_ENV", "production");
        const app = serve({}, { loader }, { bound: asItIs });
        const response = await (await arrive()).ask(app, "/page?q=milk");
        expect([response.status, setCookies(response.headers)]).toEqual([500, []]);
        expect(`${app.errors}`).toContain('import { cookieState } from "remix-cookie-state/vite"');
      },
    );

    test("is not harmed by a second withCookieState", async () => {
      const loader = auth.wrap(
        (_args, { data }) => Object.assign(data, { runs: (data.runs ?? 0) + 1 }) && fail(),
      );
      const bound = (build) => withCookieState(withCookieState(build));
      const [app, visitor] = [
        serve({}, { loader, default: undefined, ErrorBoundary: undefined }, { bound }),
        new HostClient(),
      ];
      await visitor.ask(app, "/page");
      expect([(await sessionOf(visitor)).data, app.errors.length]).toEqual([{ runs: 1 }, 1]);
    });
  });

  describe("one context for two requests", () => {
    const signIn = auth.wrap(
      (_args, { data }) => Object.assign(data, { user: "ada" }) && redirect("/"),
    );

    test("throws, and sends nothing of the first visitor's", async () => {
      const app = serve({}, { loader: signIn }, { context: newContext() });
      expect(setCookies((await new HostClient().ask(app, "/page")).headers)).toHaveLength(1);
      const second = await new HostClient().ask(app, "/page");
      expect([second.status, setCookies(second.headers)]).toEqual([500, []]);
      expect(`${app.errors}`).toContain("getLoadContext");
    });

    test.for(["a document", "data"])("sends nothing with %s that runs no handler", async (kind) => {
      const [written, answered] = [createGate(), createGate()];
      const loader = auth.wrap(async (_args, { data }) => {
        data.user = "ada";
        written.open();
        await answered.opened;
        return { user: "ada" };
      });
      const app = serve({}, { loader }, { context: newContext() });
      const first = new HostClient().ask(app, "/page");
      await written.opened;
      const second = await new HostClient().ask(
        app,
        kind === "data" ? dataPath(setup, "/other", "root") : "/other",
      );
      answered.open();
      expect(setCookies(second.headers)).toEqual([]);
      expect((await first).headers.get("Cache-Control")).toBe("private, no-cache");
    });

    test("does no harm to routes that know nothing of the library", async () => {
      const app = serve({}, { loader: () => ({}) }, { context: newContext() });
      for (const _ of [1, 2]) {
        const { status, headers } = await new HostClient().ask(app, "/page");
        expect([status, headers.get("Cache-Control")]).toEqual([200, null]);
      }
    });
  });

  describe("a view", () => {
    test.for([
      ["plain data", (view) => ({ ...view.loaderData }), "milk"],
      ["view.json({}, 404)", (view) => view.json({}, 404), "tea"],
      ["an error", fail, "tea"],
      ["a redirect of the loader's own", () => redirect("/away"), "tea"],
      ["view.redirect", (view) => view.redirect("/away"), "milk"],
      [
        "a redirect with view.headers",
        async (view) => redirect("/away", { headers: await view.headers() }),
        "milk",
      ],
    ])("from load, with %s, is stored only if it is shown or asked for", async ([, answer, q]) => {
      for (const pick of [(args) => args, (args) => args.request]) {
        const loader = async (args) => answer(await orders.load(pick(args)));
        const visitor = await arrive();
        await visitor.ask(serve({}, { loader }), "/page?q=milk");
        expect((await memoryOf(visitor)).q).toBe(q);
      }
    });

    test("that a layout reads from the bare address makes the page private, and hides no change", async () => {
      async function loader(args) {
        const { url, headers } = args.request;
        const bare = new Request(new URL("/page", url), { headers });
        return (await orders.load({ ...args, request: bare }, { remember: false })).state;
      }
      const visitor = await arrive();
      const { headers } = await visitor.ask(serve({ loader }, {}), "/page?q=milk");
      expect([headers.get("Cache-Control"), await memoryOf(visitor)]).toEqual([
        "private, no-cache",
        TEA,
      ]);
      await visitor.ask(serve({ loader }, { loader: showing }), "/page?q=milk");
      expect((await memoryOf(visitor)).q).toBe("milk");
    });

    test("is not stored if another loader redirects, so that nobody sees it", async () => {
      const visitor = await arrive();
      await visitor.ask(
        serve({ loader: () => redirect("/sign-in") }, { loader: showing }),
        "/page?q=milk",
      );
      expect(await memoryOf(visitor)).toEqual(TEA);
    });

    test.for(["/page", "/page?q=tea&page=3"])(
      "that a form's action has updated is what the loaders of %s see",
      async (path) => {
        const action = orders.wrap((_args, view) => view.update({ q: "milk" }) ?? null);
        const visitor = await arrive();
        const { r1 } = await (
          await visitor.ask(serve({}, { action, loader: showing }), path, FORM)
        ).json();
        expect([r1.state, await memoryOf(visitor)]).toEqual(Array(2).fill({ q: "milk", page: 1 }));
      },
    );

    test("that a refused form has updated is not", async () => {
      const action = orders.wrap(
        (_args, view) => view.update({ q: "milk" }) ?? new Response("", { status: 400 }),
      );
      const visitor = await arrive();
      const { r1 } = await (
        await visitor.ask(serve({}, { action, loader: showing }), "/page", FORM)
      ).json();
      expect([r1.state, await memoryOf(visitor)]).toEqual([TEA, TEA]);
    });

    test("is forgotten, whatever a loader of the same request loads", async () => {
      const action = async ({ request }) =>
        new Response("", { headers: await orders.forget(request) });
      const app = serve({}, { action, loader: showing });
      for (const [path, q] of [
        ["/page", ""],
        ["/page?q=milk", "milk"],
      ]) {
        const visitor = await arrive();
        const { r1 } = await (await visitor.ask(app, path, FORM)).json();
        expect([r1.state.q, visitor.jar.has("cm-orders"), visitor.lines.length]).toEqual([
          q,
          false,
          3,
        ]);
      }
    });

    test("gives way to a large session, so that both fit into nginx's buffer", async () => {
      const root = auth.wrap(
        (_args, { data }) => Object.assign(data, { text: "a".repeat(1500) }) && null,
      );
      const [app, visitor] = [serve({ loader: root }, { loader: showing }), new HostClient()];
      const q = "q".repeat(1400);
      for (const _ of [1, 2]) {
        await visitor.ask(app, `/page?q=${q}`);
        expect(visitor.lines.join("\r\nSet-Cookie: ").length).toBeLessThan(3500);
      }
      expect((await memoryOf(visitor)).q).toBe(q);
    });
  });

  describe("a message", () => {
    const taking = auth.wrap((_args, session) => ({ note: session.take("note") ?? null }));

    test("is the same for each loader, and then gone", async () => {
      const visitor = await arrive();
      const { root, r1 } = await (
        await visitor.ask(serve({ loader: taking }, { loader: taking }), "/page")
      ).json();
      expect([root.note, r1.note, (await sessionOf(visitor)).take("note")]).toEqual([
        "Saved",
        "Saved",
        undefined,
      ]);
    });

    test("outlasts a plain loader's redirect, also in a navigation", async () => {
      const app = serve({ loader: taking }, { loader: () => redirect("/away") });
      const navigation = setup.isClassic ? ["root", "r1"] : ["r1"];
      for (const paths of [["/page"], navigation.map((id) => dataPath(setup, "/page", id))]) {
        const visitor = await arrive();
        const responses = await Promise.all(paths.map((path) => visitor.send(app, path)));
        for (const { headers } of responses) visitor.take(headers);
        expect((await sessionOf(visitor)).take("note")).toBe("Saved");
      }
    });

    test("is used up by an action that takes it and redirects", async () => {
      const action = auth.wrap((_args, session) => redirect(`/${session.take("note")}`));
      const visitor = await arrive();
      await visitor.ask(serve({}, { action }), "/page", FORM);
      expect((await sessionOf(visitor)).take("note")).toBeUndefined();
    });
  });

  describe("a failure", () => {
    test("to save a value is that handler's, once, and the root's write stays", async () => {
      async function loader(args) {
        await setImmediate();
        (await auth.load(args)).data.id = 1n;
        return null;
      }
      const app = serve({ loader: renewing }, { loader }, { middleware: [auth.middleware] });
      const visitor = await arrive();
      const response = await visitor.ask(app, "/page");
      expect([response.status, (await response.json()).root.token]).toEqual([500, "new"]);
      expect(app.errors.map(String)).toEqual([expect.stringContaining("cannot be encoded")]);
      expect((await sessionOf(visitor)).data).toEqual({ user: "ada", token: "new" });
    });

    test("of both renders keeps the write, and is reported twice as without the library", async () => {
      const [app, visitor] = [serve({ loader: renewing }, {}, { render: fail }), await arrive()];
      expect((await visitor.ask(app, "/page")).status).toBe(500);
      expect([(await sessionOf(visitor)).data.token, app.errors.length]).toEqual(["new", 2]);
    });

    test("of a loader leaves an action's status without a body as it is", async () => {
      const action = () => new Response(null, { status: 304 });
      const app = createApp(setup, [{}, { loader: fail, action }]);
      const response = await new HostClient().ask(app, "/page", FORM);
      // The framework drops that error if it answers by itself, as it still does behind middleware.
      const reported = hasMiddleware ? [] : [new Error("down")];
      expect([response.status, app.errors]).toEqual([304, reported]);
    });

    test("is what a first read gets after a shareable response has left", async () => {
      const left = createGate();
      let reading: Promise<unknown>;
      function loader(args) {
        reading = left.opened.then(() => auth.load(args));
        return null;
      }
      await (await arrive()).ask(serve({}, { loader }), "/page");
      left.open();
      await expect(reading).rejects.toThrow(/after the response's headers had left/);
    });

    if (!setup.hasMiddleware) return;

    test("of a resource route's middleware keeps its write", async () => {
      const middleware = [(args) => renewing(args).then(fail)];
      const page = { middleware, loader: () => null, default: undefined, ErrorBoundary: undefined };
      const [app, visitor] = [serve({}, page), await arrive()];
      expect((await visitor.ask(app, "/page")).status).toBe(500);
      expect([(await sessionOf(visitor)).data.token, app.errors.length]).toEqual(["new", 1]);
    });

    test("of an action is undone by the exported middleware alone, as in RSC mode", async () => {
      vi.stubEnv("NODE_ENV", "production");
      const options = { bound: asItIs, middleware: [cookieStateMiddleware] };
      for (const [end, token] of [
        [fail, undefined],
        [() => null, "new"],
      ]) {
        const visitor = await arrive();
        await visitor.ask(
          serve({}, { action: (args) => renewing(args).then(end) }, options),
          "/page",
          FORM,
        );
        expect((await sessionOf(visitor)).data).toEqual({ user: "ada", token });
      }
    });
  });

  test("the app's handleDataRequest runs, and cannot make a personal response public", async () => {
    function handleDataRequest(response) {
      response.headers.set("Cache-Control", "public, max-age=5");
      return response;
    }
    const app = serve({}, { loader: showing }, { entry: { handleDataRequest } });
    const { headers } = await new HostClient().ask(app, dataPath(setup, "/page", "r1", "q=tea"));
    expect([headers.get("Cache-Control"), setCookies(headers).length]).toEqual([
      "private, max-age=5",
      2,
    ]);
  });

  test("a resource route that has routes under it is private too", async () => {
    const loader = auth.wrap((_args, { data }) => new Response(data.user));
    const bound = (build) => {
      build.routes.r1.path = "page";
      return withCookieState(build);
    };
    const app = createApp(setup, [{}, { loader, default: undefined }, {}], {
      path: "child",
      bound,
    });
    const response = await (await arrive()).ask(app, "/page");
    expect([await response.text(), response.headers.get("Cache-Control")]).toEqual([
      "ada",
      "private, no-cache",
    ]);
  });
});
