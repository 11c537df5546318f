import { setImmediate } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState, stateHeaders } from "../../packages/server/index.js";
import { pairOf, SECRET, setCookies } from "../browser.js";
import { createApp, dataPath, FORM, fetchedFrom, HostClient, hosts, targetOf } from "./hosts.js";

const schema = z.object({
  q: z.string().default(""),
  page: z.int().min(1).default(1),
  columns: z.int().default(3),
});
const fields = { columns: { share: false } };
const inPlace = defineState("orders", schema, { fields });
const orders = defineState("orders", schema, { fields, restore: "redirect" });
const DEFAULT = { q: "", page: 1, columns: 5 };
const TEA = { q: "tea", page: 3, columns: 5 };

async function visitorWith(view = TEA) {
  const visitor = new HostClient();
  visitor.take(new Headers({ "set-cookie": await orders.toCookie(view) }));
  return visitor;
}
const memoryOf = async ({ cookie }) => (await orders.parse({ cookie })).state;

/** Follows redirects, and gives the last response with the addresses that were asked for. */
async function follow(visitor, app, path, init) {
  const asked = [path];
  for (;;) {
    const response = await visitor.ask(app, asked.at(-1), init);
    if (!response.headers.has("location") || asked.length === 20) return { response, asked };
    asked.push(await targetOf(response));
  }
}

afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  const { redirect, data, defer } = host.runtime;
  const json = (body, init) =>
    new Response(JSON.stringify(body), {
      ...init,
      headers: { "Content-Type": "application/json", ...init?.headers },
    });
  const serve = (module, options) =>
    createApp(host, [{}, { headers: stateHeaders, ...module }], { path: "orders", ...options });
  const own = { status: 201, headers: { "Set-Cookie": "own=1", "Server-Timing": "db;dur=2" } };

  describe("a loader's success", () => {
    const kinds = {
      plain: (body) => body,
      json: (body) => json(body, own),
      ...(!host.isClassic && { data: (body) => data(body, own) }),
      ...(defer && { defer: (body) => defer(body, own) }),
    };
    test.for(Object.keys(kinds))("as %s gains the hook's data and the headers", async (kind) => {
      const loader = vi.fn((_args, view) => kinds[kind]({ q: view.state.q }));
      let seen = new Headers();
      const headers = (route) => {
        seen = route.loaderHeaders;
        return stateHeaders(route);
      };
      const visitor = new HostClient();
      const app = serve({ loader: orders.wrap(loader), headers });
      const response = await visitor.ask(app, "/orders?q=tea");

      const { r1 } = await response.json();
      expect(Object.keys(r1)).toEqual(["q", ...Object.keys((await orders.parse()).loaderData)]);
      expect([r1.q, (await memoryOf(visitor)).q]).toEqual(["tea", "tea"]);
      expect(response.headers.get("Vary")).toBe("Cookie");
      expect(response.headers.get("Cache-Control")).toBe("private, no-cache");
      expect(loader).toHaveBeenCalledOnce();
      if (kind === "plain") return;
      expect([response.status, visitor.jar.get("own")]).toEqual([201, "1"]);
      expect(seen.get("Server-Timing")).toBe("db;dur=2");
    });

    test("keeps its Dates and promises, where the host does without a wrap", async () => {
      const make = host.isClassic ? defer : (body) => body;
      const loader = () => make({ at: new Date(86_400_000), later: Promise.resolve("streamed") });
      const path = dataPath(host, "/orders", "r1", "q=tea");
      const visitor = new HostClient();
      const text = await (await visitor.ask(serve({ loader: orders.wrap(loader) }), path)).text();
      expect(text).toContain(host.isClassic ? "1970-01-02" : '["D",86400000]');
      expect(text.split("\n").slice(1).join()).toContain("streamed");
      expect((await memoryOf(visitor)).q).toBe("tea");
    });

    test.for([[[1, 2]], ["text"], [null]])("as %j gains the headers alone", async ([result]) => {
      const visitor = new HostClient();
      const app = serve({ loader: orders.wrap(() => result) });
      const response = await visitor.ask(app, "/orders?q=tea");
      expect([(await response.json()).r1, (await memoryOf(visitor)).q]).toEqual([result, "tea"]);
      expect(response.headers.get("Vary")).toBe("Cookie");
    });

    test.for(["text/csv", "application/json"])("as a file of %s stays whole", async (type) => {
      const headers = { "Content-Type": type, "Content-Disposition": "attachment" };
      const loader = orders.wrap(() => new Response("{}", { headers }));
      const visitor = new HostClient();
      const response = await visitor.ask(serve({ loader, default: undefined }), "/orders?q=tea");
      expect([await response.text(), (await memoryOf(visitor)).q]).toEqual(["{}", ""]);
    });

    test("as a resource route's plain data is JSON", async () => {
      const app = serve({ loader: orders.wrap(() => ({ rows: [1] })), default: undefined });
      const response = await new HostClient().ask(app, "/orders?q=tea");
      expect([(await response.json()).rows, setCookies(response.headers).length]).toEqual([[1], 2]);
    });

    test.for(["json", ...(host.isClassic ? [] : ["data"]), "redirect"])(
      "by view.%s gains nothing twice",
      async (method) => {
        const loader = (_args, view) => view[method](method === "redirect" ? undefined : { a: 1 });
        const loading = async (args) => loader(args, await orders.load(args));
        vi.spyOn(Date, "now").mockReturnValue(1_800_000_000_000);
        const [wrapped, loaded] = await Promise.all(
          [orders.wrap(loader), loading].map(async (loader) => {
            const response = await new HostClient().ask(serve({ loader }), "/orders?q=tea");
            return [[...response.headers], await response.text()];
          }),
        );
        expect(wrapped).toEqual(loaded);
        expect(wrapped[0].filter(([name]) => name === "set-cookie")).toHaveLength(2);
      },
    );

    if (!host.isClassic)
      test("in data() loses the headers that describe its old bytes", async () => {
        const headers = { ETag: '"v1"', "Content-Length": "7", "X-Own": "1" };
        const loader = orders.wrap(() => data({ a: 1 }, { headers }));
        const result = await loader({ request: new Request("https://app.test/orders?q=tea") });
        expect(Object.keys(headers).map((name) => result.init.headers.get(name))).toEqual([
          null,
          null,
          "1",
        ]);
        const response = await new HostClient().ask(
          serve({ loader, default: undefined }),
          "/orders?q=tea",
        );
        expect(response.headers.get("ETag")).toBe(null);
      });

    test("of two wrapped loaders that a loader calls is stored for both", async () => {
      const look = defineState("look", z.object({ theme: z.string().default("light") }));
      const guarded = (wrapped, turns) => async (args) => {
        for (let turn = 0; turn < turns; turn++) await setImmediate();
        return wrapped(args);
      };
      const slow = async () => json({ turns: await setImmediate(await setImmediate(2)) });
      const parts = [guarded(orders.wrap(slow), 0), guarded(look.wrap(slow), 1)];
      async function loader(args) {
        const results = await Promise.all(parts.map((part) => part(args)));
        return Promise.all(results.map(async (result) => Object.keys(await result.json())));
      }
      const visitor = new HostClient();
      const response = await visitor.ask(serve({ loader }), "/orders?q=tea&theme=dark");
      expect((await response.json()).r1).toEqual([
        ["turns", "cookieState:orders"],
        ["turns", "cookieState:look"],
      ]);
      expect([...visitor.jar.keys()].sort()).toEqual([
        "cm-look",
        "cm-look~sum",
        "cm-orders",
        "cm-orders~sum",
      ]);
    });

    test("that is one constant for all visitors is not changed", async () => {
      const constant = host.isClassic ? { a: 1 } : data({ a: 1 }, { headers: new Headers() });
      const app = serve({ loader: orders.wrap(() => constant) });
      await new HostClient().ask(app, "/orders?q=secret");
      const response = await new HostClient().ask(app, "/orders");
      expect(setCookies(response.headers)).toEqual([]);
      expect(await response.text()).not.toContain("secret");
    });

    test("goes through stacked wraps, the innermost's argument first", async () => {
      const look = defineState("look", z.object({ theme: z.string().default("light") }));
      const auth = defineSession("auth", { secrets: [SECRET] });
      const inner = orders.wrap((_args, view, session, lookView) => {
        session.data.user = "ada";
        return { seen: [view.state.q, lookView.state.theme] };
      });
      const visitor = new HostClient();
      const app = serve({ loader: look.wrap(auth.wrap(inner)) });
      const { r1 } = await (await visitor.ask(app, "/orders?q=tea&theme=dark")).json();
      expect([r1.seen, Object.keys(r1).length]).toEqual([["tea", "dark"], 3]);
      expect([...visitor.jar.keys()].sort()).toEqual([
        "auth",
        "cm-look",
        "cm-look~sum",
        "cm-orders",
        "cm-orders~sum",
      ]);
    });
  });

  describe("a loader's failure", () => {
    const throws = (thrown) => () => {
      throw thrown();
    };
    test.for([
      ["a redirect elsewhere", () => redirect("/login")],
      ["a thrown redirect elsewhere", throws(() => redirect("/login?to=/orders"))],
      ["a redirect to another site's /orders", () => redirect("https://other.test/orders?q=a")],
      ["a returned 400", () => json({}, { status: 400 })],
      ["a thrown 404", throws(() => new Response("", { status: 404 }))],
      ["an error", throws(() => new Error("down"))],
    ])("by %s stores nothing", async ([, handler]) => {
      const visitor = await visitorWith();
      const loader = vi.fn(handler);
      await visitor.ask(serve({ loader: orders.wrap(loader) }), "/orders?q=milk");
      expect([visitor.lines, loader.mock.calls.length]).toEqual([[], 1]);
    });

    test("on the remembered view shows the default one without storing it, and is logged", async () => {
      const log = vi.spyOn(console, "error").mockImplementation(() => {});
      const error = new Error("no tea");
      const loader = inPlace.wrap((_args, { state }) => {
        if (state.q) throw error;
        return { state };
      });
      const visitor = await visitorWith();
      const response = await visitor.ask(serve({ loader }), "/orders");
      expect([(await response.json()).r1.state, await memoryOf(visitor)]).toEqual([DEFAULT, TEA]);
      expect(log).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"orders"'), error);
    });

    test("on every view throws the first error, and the memory stays", async () => {
      const loader = inPlace.wrap((_args, view) => {
        const { q } = view.state;
        view.update({ columns: 9 });
        throw new Error(`down for "${q}"`);
      });
      const [visitor, app] = [await visitorWith(), serve({ loader })];
      expect((await visitor.ask(app, "/orders")).status).toBe(500);
      expect([app.errors.map(String), visitor.lines]).toEqual([['Error: down for "tea"'], []]);
    });

    test.for([() => new Error("down"), () => new Response("", { status: 404 })])(
      "is no reason to run an action twice (%#)",
      async (make) => {
        const action = vi.fn(throws(make));
        const app = serve({ action: inPlace.wrap(action) });
        const response = await (await visitorWith()).ask(app, "/orders", FORM);
        expect([response.ok, action.mock.calls.length]).toEqual([false, 1]);
      },
    );

    test.for([
      throws(() => new Error("down")),
      throws(() => redirect("/login")),
      () => json({}, { status: 400 }),
    ])("that another state's loader catches is not stored (%#)", async (handler) => {
      const look = defineState("look", z.object({ theme: z.string().default("light") }));
      const inner = inPlace.wrap(handler);
      const loader = look.wrap((args) => Promise.allSettled([inner(args)]).then(() => ({})));
      const visitor = await visitorWith();
      await visitor.ask(serve({ loader }), "/orders?q=milk&theme=dark");
      expect([await memoryOf(visitor), visitor.jar.has("cm-look")]).toEqual([TEA, true]);
    });

    test("with nothing to restore runs the loader once", async () => {
      const loader = vi.fn(throws(() => new Error("down")));
      await (await visitorWith(DEFAULT)).ask(serve({ loader: inPlace.wrap(loader) }), "/orders");
      expect(loader).toHaveBeenCalledOnce();
    });
  });

  describe.for(["", "/app"])("with the basename %j", (base) => {
    const options = { basename: base || undefined };
    const list = `${base}/orders`;
    /** Redirects to its own address without the parameters that `isUntidy` finds. */
    const tidying =
      (isUntidy) =>
      ({ request }) => {
        const params = [...new URL(request.url).searchParams];
        const tidy = new URLSearchParams(params.filter((pair) => !isUntidy(pair)));
        if (tidy.size < params.length) throw redirect(`/orders${tidy.size ? "?" : ""}${tidy}`);
        return { query: `${tidy}` };
      };

    test("a loader that catches everything is restored", async () => {
      const loader = orders.wrap(
        async () => {
          try {
            return {};
          } catch {
            throw new Response("", { status: 500 });
          }
        },
        async () => ({ scope: await "north" }),
      );
      const [visitor, app] = [new HostClient(), serve({ loader }, options)];
      await visitor.ask(app, `${list}?q=tea&page=3`);
      const { response, asked } = await follow(visitor, app, list);
      expect([response.status, asked]).toEqual([200, [list, `${list}?page=3&q=tea`]]);
    });

    test("an empty search from another page, which the loader tidies, shows all", async () => {
      const app = serve({ loader: orders.wrap(tidying(([, value]) => !value)) }, options);
      const visitor = await visitorWith();
      const headers = { referer: `https://app.test${base}/away` };
      const { response, asked } = await follow(visitor, app, `${list}?q=`, { headers });
      expect([asked, (await response.json()).r1.query]).toEqual([[`${list}?q=`, list], ""]);
      expect([await memoryOf(visitor), visitor.jar.size]).toEqual([DEFAULT, 1]);
    });

    test("a redirect to its own page with a view stores the view", async () => {
      const app = serve({ loader: orders.wrap(tidying(([name]) => name === "utm")) }, options);
      const visitor = await visitorWith();
      await visitor.ask(app, `${list}?q=milk&utm=1`);
      expect(await memoryOf(visitor)).toEqual({ ...DEFAULT, q: "milk" });
    });

    const pastTheEnd = tidying(([name]) => name === "page");
    test.for([
      // Only a wrap sees that the loader itself asks for the default view. For `load` that is a guess.
      ["wrap", orders.wrap(pastTheEnd), 1],
      ["load", async (args) => (await orders.load(args)).json(pastTheEnd(args)), 3],
    ])("a page past the end is no loop, with %s", async ([, loader, page]) => {
      const app = serve({ loader }, options);
      const visitor = await visitorWith({ ...DEFAULT, page: 3 });
      const { response, asked } = await follow(visitor, app, list);
      expect([response.status, asked.at(-1)]).toEqual([200, list]);
      expect(asked.length).toBeLessThanOrEqual(8);
      expect((await follow(visitor, app, list)).asked).toEqual(page === 1 ? [list] : asked);
      expect([await memoryOf(visitor), visitor.jar.size]).toEqual([{ ...DEFAULT, page }, 1]);
    });

    describe("an action", () => {
      const from = (page) => ({ ...FORM, headers: { ...FORM.headers, ...fetchedFrom(page) } });
      const act = async (handler, page, { path = "orders", at = list } = {}) => {
        const app = serve({ action: orders.wrap(handler) }, { ...options, path });
        const visitor = await visitorWith();
        const target = await targetOf(await visitor.ask(app, at, from(page)));
        return { visitor, target };
      };

      test("that returns to its page keeps that page's parameters", async () => {
        const page = `${list}?q=a%20b&own=1&page=2`;
        const { visitor, target } = await act(() => redirect("/orders?done=1#top"), page);
        expect([target, visitor.lines]).toEqual([`${list}?done=1&q=a%20b&page=2#top`, []]);
      });

      test("does so for a fetcher's request to a row's route", async () => {
        const action = orders.wrap(() => {
          throw redirect("/orders");
        });
        const app = serve({ action }, { ...options, path: "orders/:id/delete" });
        const path = dataPath(host, `${list}/7/delete`, "r1");
        const response = await new HostClient().ask(app, path, from(`${list}?q=tea`));
        expect(await targetOf(response, base)).toBe(`${list}?q=tea`);
      });

      test("that names a view, or another page, is left alone", async () => {
        const page = `${list}?q=tea`;
        expect((await act(() => redirect("/orders?page=2"), page)).target).toBe(`${list}?page=2`);
        expect((await act(() => redirect("/away"), page)).target).toBe(`${base}/away`);
        const at = `${base}/teams/4/orders`;
        const inTeam = await act(() => redirect("/orders"), `${at}?q=tea`, {
          path: "teams/:team/orders",
          at,
        });
        expect(inTeam.target).toBe(list);
      });

      test("sees the memory, not its form, and stores only an update", async () => {
        const seen = [];
        const action = orders.wrap(async ({ request }, view) => {
          const form = await request.formData();
          seen.push([view.state, form.get("q")]);
          if (form.has("turn")) view.update({ page: 9 });
          return null;
        });
        const [visitor, app] = [await visitorWith(), serve({ action }, options)];
        await visitor.ask(app, list, { ...from(`${list}?q=tea`), body: "q=form" });
        await visitor.ask(app, `${list}?q=milk`, from(list));
        expect(seen).toEqual([
          [TEA, "form"],
          [{ ...DEFAULT, q: "milk" }, null],
        ]);
        expect(await memoryOf(visitor)).toEqual(TEA);
        await visitor.ask(app, list, { ...from(list), body: "turn" });
        expect(await memoryOf(visitor)).toEqual({ ...TEA, page: 9 });
      });

      test("that updates the view returns to the new one", async () => {
        const { visitor, target } = await act((_args, view) => {
          view.update({ page: 2 });
          return redirect("/orders");
        }, `${list}?page=3&q=tea`);
        expect([target, await memoryOf(visitor)]).toEqual([
          `${list}?page=2&q=tea`,
          { ...TEA, page: 2 },
        ]);
      });
    });
  });

  describe("the restoring redirect", () => {
    const restoredOf = async (response) => (await response.json()).r1.restored;
    const app = serve({ loader: orders.wrap((_args, { restored }) => ({ restored })) });

    test("leads to a page where `restored` is true, and leaves no count", async () => {
      const visitor = await visitorWith({ q: "tea" });
      const { response, asked } = await follow(visitor, app, "/orders");
      expect([await restoredOf(response), [...visitor.jar.keys()]]).toEqual([
        true,
        ["cm-orders", "cm-orders~sum"],
      ]);
      expect(await restoredOf(await visitor.ask(app, asked[1]))).toBe(false);
    });

    test("that is abandoned loses nothing, and marks no other view", async () => {
      const visitor = await visitorWith({ q: "tea" });
      for (let round = 0; round < 5; round++) {
        await visitor.ask(app, "/orders");
        expect((await follow(visitor, app, "/orders")).asked[1]).toBe("/orders?q=tea");
      }
      await visitor.ask(app, "/orders");
      expect(await restoredOf(await visitor.ask(app, "/orders?q=milk"))).toBe(false);
    });

    test("of a prefetch counts no try", async () => {
      const visitor = await visitorWith();
      await visitor.ask(app, "/orders", { headers: { "sec-purpose": "prefetch" } });
      expect(visitor.lines).toEqual([]);
    });

    test("that a layout sends back is no loop", async () => {
      const layout = ({ request }) => (request.url.includes("page=") ? redirect("/orders") : null);
      const modules = [{ loader: layout }, { loader: orders.wrap(() => ({})) }];
      const app = createApp(host, modules, { path: "orders" });
      const { response, asked } = await follow(await visitorWith(), app, "/orders");
      expect([response.status, asked.length <= 8]).toEqual([200, true]);
    });

    const auth = defineSession("auth", { secrets: [SECRET] });
    const lists = {
      "a state's wrap": orders.wrap(() => ({})),
      "a session's wrap outside": auth.wrap(orders.wrap(() => ({}))),
      "a session's wrap inside": orders.wrap(auth.wrap(() => ({}))),
      "load in a session's wrap": auth.wrap(async (args) => (await orders.load(args)).json()),
    };
    describe.for(host.isRouter ? [false, true] : [false])("middleware: %s", (hasMiddleware) => {
      async function start(loader) {
        const layout = auth.wrap((_args, session) => ({ note: session.take("note") ?? null }));
        const action = auth.wrap((_args, session) => {
          session.flash("note", "Saved");
          return redirect("/orders");
        });
        const app = createApp(
          { ...host, hasMiddleware },
          [{ loader: layout }, { loader, action }],
          {
            path: "orders",
            middleware: [auth.middleware],
          },
        );
        const visitor = await visitorWith();
        await visitor.ask(app, "/orders", FORM);
        const notes = async () =>
          (await (await follow(visitor, app, "/orders")).response.json()).root;
        return { visitor, notes };
      }

      test.for(Object.keys(lists))("uses up no message, with %s", async (kind) => {
        const { visitor, notes } = await start(lists[kind]);
        expect([await notes(), await notes()]).toEqual([{ note: "Saved" }, { note: null }]);
        expect(visitor.lines.map(pairOf).join()).not.toContain("flash");
      });

      test("nor does an app's own redirect", async () => {
        const loader = auth.wrap(({ request }) =>
          request.url.includes("?") ? {} : redirect("/orders?own"),
        );
        expect(await (await start(loader)).notes()).toEqual({ note: "Saved" });
      });
    });
  });
});
