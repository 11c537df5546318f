import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { SECRET, visitSession } from "../browser.js";
import {
  createApp,
  dataPath,
  FORM,
  fetchedFrom,
  HostClient,
  hosts,
  setups,
  targetOf,
} from "./hosts.js";

const schema = z.object({ q: z.string().default("") });
const orders = defineState("orders", schema);
const redirecting = defineState("orders", schema, { restore: "redirect" });
const auth = defineSession("auth", { secrets: [SECRET] });
const memoryOf = async ({ cookie }) => (await orders.parse({ cookie })).state.q;
const notFound = () => new Response("gone", { status: 404 });

async function visitorWithTea() {
  const visitor = new HostClient();
  await visitor.visit(orders, "/?q=tea");
  await visitSession(visitor, auth, (session) => {
    session.data.credits = 5;
    session.flash("note", "Saved");
  });
  return visitor;
}

beforeEach(() => vi.spyOn(console, "error").mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

describe.for(hosts)("$name", (host) => {
  const serve = (loader, layout = {}) => createApp(host, [layout, { loader }]);
  const dataOf = async (visitor, app) => (await (await visitor.ask(app, "/page")).json()).r1;
  const failures = [() => new Error("ECONNRESET"), notFound];

  test.for(failures)(
    "one failure shows the default view, and the next visit the remembered one (%#)",
    async (make) => {
      let runs = 0;
      const app = serve(
        orders.wrap((_args, { state, problems }) =>
          runs++ ? { ...state, problems } : Promise.reject(make()),
        ),
      );
      const visitor = await visitorWithTea();
      expect(await dataOf(visitor, app)).toMatchObject({
        q: "",
        problems: [{ message: expect.stringContaining("failed") }],
      });
      expect([visitor.lines, app.errors]).toEqual([[], []]);
      expect(await dataOf(visitor, app)).toMatchObject({ q: "tea", problems: [] });
    },
  );

  test("a second run that redirects is the answer, and stores nothing", async () => {
    const loader = orders.wrap((_args, { state }) =>
      Promise.reject(state.q ? notFound() : host.runtime.redirect("/page?new")),
    );
    const visitor = await visitorWithTea();
    expect([await targetOf(await visitor.ask(serve(loader), "/page")), visitor.lines]).toEqual([
      "/page?new",
      [],
    ]);
  });

  test("five stacked states run the loader twice in an outage", async () => {
    const states = [..."abcde"].map((name) => defineState(name, schema, { prefix: name }));
    const visitor = new HostClient();
    for (const state of states) await visitor.visit(state, `/?${state.name}q=1`);
    const seen = [];
    const failing = (_args, ...views) => {
      seen.push(views.map(({ state }) => state.q).join(""));
      throw new Error("down");
    };
    const app = serve(states.reduce((handler, state) => state.wrap(handler), failing));
    expect((await visitor.ask(app, "/page")).status).toBe(500);
    expect([seen, visitor.lines, app.errors.length]).toEqual([["11111", ""], [], 1]);
  });

  test("the states of one request do not evict each other", async () => {
    const [first, second, third] = [..."abc"].map((name) =>
      defineState(name, schema, { prefix: name }),
    );
    const visitor = new HostClient();
    for (const state of [first, third]) await visitor.visit(state, `/?${state.name}q=1`);
    for (let count = 0; count < 28; count++)
      await visitor.visit(defineState(`old${count}`, schema), "/?q=1");
    const app = serve(first.wrap(second.wrap(() => ({}))), { loader: third.wrap(() => ({})) });
    await visitor.ask(app, "/page?bq=1");
    expect(["a", "b", "c", "old0"].map((name) => visitor.jar.has(`cm-${name}`))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test("parallel loaders each get their own state's data, also when one starts late", async () => {
    const look = defineState("look", schema, { prefix: "l." });
    let release = () => {};
    const layout = look.wrap(
      () =>
        new Promise((resolve) => {
          release = () => resolve({});
        }),
    );
    const page = async (args) => {
      await setImmediate();
      return orders
        .wrap(() => ({}))(args)
        .finally(release);
    };
    const { root, r1 } = await (
      await new HostClient().ask(serve(page, { loader: layout }), "/page")
    ).json();
    expect([Object.keys(root), Object.keys(r1)]).toEqual([
      ["cookieState:look"],
      ["cookieState:orders"],
    ]);
  });

  test("restores that never arrive end in the default view, and the memory stays", async () => {
    const [visitor, app] = [
      await visitorWithTea(),
      serve(redirecting.wrap((_args, view) => view.state)),
    ];
    const statuses = [];
    for (let click = 0; click < 5; click++) statuses.push((await visitor.ask(app, "/page")).status);
    expect([statuses, await memoryOf(visitor)]).toEqual([[302, 302, 302, 200, 302], "tea"]);
  });

  test("a reload of a page that shows a guess restores, and does not clear", async () => {
    const visitor = await visitorWithTea();
    visitor.jar.set("cm-orders~in~tab", "1");
    const app = serve(redirecting.wrap(() => ({})));
    const response = await visitor.ask(app, dataPath(host, "/page", "r1"), {
      headers: fetchedFrom("/page"),
    });
    expect([await targetOf(response), await memoryOf(visitor)]).toEqual(["/page?q=tea", "tea"]);
  });

  test.for(["", "/app"])(
    "a restore without a Referer names no internal host, under %j",
    async (base) => {
      const app = createApp(host, [{}, { loader: redirecting.wrap(() => ({})) }], {
        basename: base || undefined,
      });
      const headers = { accept: "*/*", host: "internal:3000" };
      const response = await (await visitorWithTea()).ask(
        app,
        dataPath(host, `${base}/page`, "r1"),
        { headers },
      );
      expect(await targetOf(response, base)).toBe(`${base}/page?q=tea`);
    },
  );

  test("an action's redirect to a sibling route keeps that page's filters", async () => {
    const action = redirecting.wrap(() => host.runtime.redirect("../inv"));
    const app = createApp(host, [{}, { action }], { path: "inv/:id/delete" });
    const init = { ...FORM, headers: { ...FORM.headers, ...fetchedFrom("/inv?q=tea") } };
    expect(await targetOf(await new HostClient().ask(app, "/inv/7/delete", init))).toBe(
      "/inv?q=tea",
    );
  });
});

describe.for(setups)("$name", (setup) => {
  const take = async (session) => {
    await setImmediate();
    return { note: session.take("note") ?? null };
  };
  const taking = auth.wrap((_args, session) => take(session));
  const layouts = {
    wrap: taking,
    ...(setup.hasMiddleware && { context: ({ context }) => take(context.get(auth.context)) }),
  };
  const failing = (work) =>
    auth.wrap(async (_args, session) => {
      work(session);
      for (let turn = 0; turn < 5; turn++) await setImmediate();
      throw new Error("down");
    });
  const notesAfter = async (modules) => {
    const visitor = await visitorWithTea();
    const options = { middleware: [auth.middleware] };
    const first = await (await visitor.ask(createApp(setup, modules, options), "/page")).json();
    const next = await (
      await visitor.ask(createApp(setup, [{ loader: taking }, {}], options), "/page")
    ).json();
    return [first.root?.note, next.root.note];
  };

  test.for(Object.keys(layouts))(
    "a message that a layout takes by %s shows once, if a sibling throws",
    async (way) => {
      const page = { loader: failing(() => {}), ErrorBoundary: () => null };
      expect(await notesAfter([{ loader: layouts[way] }, page])).toEqual(["Saved", null]);
    },
  );
});
