import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { request, SECRET, visitSession } from "../browser.js";
import { createGate } from "../gate.js";
import { createApp, HostClient, setups } from "./hosts.js";

// A loader that fails on the remembered view runs again, and that knows nothing of sessions.

const orders = defineState("orders", z.object({ q: z.string().default("") }));
const auth = defineSession("auth", { secrets: [SECRET] });
const failure = (status) => new Response("", { status });
const sessionOf = ({ cookie }) => auth.load(request("/", cookie));

async function visitorWithTea() {
  const visitor = new HostClient();
  await visitor.visit(orders, "/?q=tea");
  await visitSession(visitor, auth, (session) => {
    session.data = { token: "old", count: 0 };
    session.flash("note", "Saved");
  });
  return visitor;
}

beforeEach(() => vi.spyOn(console, "error").mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

describe.for(setups)("$name", (setup) => {
  const serve = (root, page) =>
    createApp(setup, [{ loader: root }, { loader: page, ErrorBoundary: () => null }], {
      middleware: [auth.middleware],
    });
  const fromContext = ({ context }) => context.get(auth.context);

  /** The ways in which a page's handler gets its view and its session. */
  const pages = {
    outside: (handler) => auth.wrap(orders.wrap((_args, view, session) => handler(view, session))),
    inside: (handler) => orders.wrap(auth.wrap((_args, session, view) => handler(view, session))),
    load: (handler) => orders.wrap(async (args, view) => handler(view, await auth.load(args))),
    ...(setup.hasMiddleware && {
      context: (handler) => orders.wrap((args, view) => handler(view, fromContext(args))),
    }),
  };
  const roots = {
    wrap: (handler) => auth.wrap((_args, session) => handler(session)),
    ...(setup.hasMiddleware && { context: (handler) => (args) => handler(fromContext(args)) }),
  };

  describe.for(Object.keys(pages))("with the session from %s", (way) => {
    test("it gets the same message, and writes again", async () => {
      const page = pages[way](async ({ state }, session) => {
        await setImmediate();
        session.data.count++;
        const note = session.take("note") ?? null;
        if (state.q) throw failure(404);
        return { note };
      });
      const visitor = await visitorWithTea();
      const { r1 } = await (await visitor.ask(serve(undefined, page), "/page")).json();
      const session = await sessionOf(visitor);
      expect([r1.note, session.data.count, session.take("note")]).toEqual(["Saved", 2, undefined]);
    });

    describe.for(Object.keys(roots))("beside a root with %s", (rootWay) => {
      /** The root renews the token in the middle of one of the page's runs. */
      async function renewDuring(run, fails) {
        const [reached, renewed] = [createGate(), createGate()];
        let runs = 0;
        const root = roots[rootWay](async (session) => {
          await reached.opened;
          session.data.token = "new";
          renewed.open();
          return null;
        });
        const page = pages[way](async ({ state }) => {
          if (++runs === run) reached.open() ?? (await renewed.opened);
          if (state.q || fails) throw failure(404);
          return {};
        });
        const visitor = await visitorWithTea();
        const { status } = await visitor.ask(serve(root, page), "/page");
        return [status, runs, (await sessionOf(visitor)).data.token];
      }

      test("the root's change during the first run stays, and does not prevent the second", async () => {
        expect(await renewDuring(1, false)).toEqual([200, 2, "new"]);
      });

      test("a change during it stays, also if it fails", async () => {
        expect(await renewDuring(2, false)).toEqual([200, 2, "new"]);
        expect(await renewDuring(2, true)).toEqual([404, 2, "new"]);
      });

      test("a message that the root shows is used up, and one that it leaves is kept", async () => {
        const [reached, done] = [createGate(), createGate()];
        const root = roots[rootWay](async (session) => {
          await reached.opened;
          session.flash("next", "Welcome");
          done.open();
          return { note: session.take("note"), token: session.data.token };
        });
        const page = pages[way](async ({ state }) => {
          reached.open() ?? (await done.opened);
          if (state.q) throw failure(404);
          return {};
        });
        const visitor = await visitorWithTea();
        const response = await visitor.ask(serve(root, page), "/page");
        const session = await sessionOf(visitor);
        expect([response.status, (await response.json()).root.note]).toEqual([200, "Saved"]);
        expect([session.take("note"), session.take("next")]).toEqual([undefined, "Welcome"]);
      });
    });

    test.for([true, false])("there is none for a 401, with destroy(): %s", async (destroys) => {
      const handler = vi.fn(({ state }, session) => {
        if (!state.q) return {};
        if (destroys) session.destroy();
        session.flash("note", "Please sign in");
        throw failure(401);
      });
      const visitor = await visitorWithTea();
      const response = await visitor.ask(serve(undefined, pages[way](handler)), "/page");
      const session = await sessionOf(visitor);
      expect([response.status, handler.mock.calls.length]).toEqual([401, 1]);
      expect([session.take("note"), "token" in session.data]).toEqual([
        "Please sign in",
        !destroys,
      ]);
    });
  });
});
