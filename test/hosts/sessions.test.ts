import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { defineSession } from "../../packages/cookies/public.js";
import { defineState } from "../../packages/server/index.js";
import { request, SECRET, visitSession } from "../browser.js";
import { createApp, dataPath, FORM, HostClient, hosts, setups } from "./hosts.js";

const auth = defineSession("auth", { secrets: [SECRET] });
const schema = z.object({ q: z.string().default("") });
const orders = defineState("orders", schema);
const redirect = (to) => new Response(null, { status: 302, headers: { Location: to } });
const dataOf = async ({ cookie }) => (await auth.load(request("/", cookie))).data;
/** Longer than a wrap that waits for nothing takes. */
const later = async () => {
  for (let turn = 0; turn < 5; turn++) await setImmediate();
};

const counting = {
  loader: auth.wrap((_args, { data }) => {
    data.visits = (data.visits ?? 0) + 1;
    return { user: data.user ?? null };
  }),
};
const writing = (key) =>
  auth.wrap((_args, { data }) => {
    data[key] = true;
    return null;
  });
const signOut = auth.wrap((_args, session) => {
  session.destroy();
  return null;
});

async function signedIn() {
  const visitor = new HostClient();
  await visitSession(visitor, auth, ({ data }) => Object.assign(data, { user: "ada" }));
  return visitor;
}
const visitors = [
  ["signed in", signedIn, { user: "ada" }],
  ["a first visit", () => new HostClient(), {}],
];

let warn: ReturnType<typeof vi.spyOn>;
beforeEach(() => {
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe.for(setups)("$name", (setup) => {
  const appWith = (...modules) =>
    createApp(setup, [counting, ...modules], { middleware: [auth.middleware] });
  /** Classic Remix has one loader in a data request, which the test of a late answer covers. */
  const paths = setup.isClassic ? ["/page"] : ["/page", "/page.data"];

  const leaving = auth.wrap(async (_args, session) => {
    await later();
    session.destroy();
    throw redirect("/");
  });
  const guarded = async (args) => {
    await auth.load(args);
    return signOut(args);
  };

  describe.for(paths)("at %s", (path) => {
    test.for([
      ["a loader that throws a redirect", { loader: leaving }],
      [
        "a loader that redirects at once",
        {
          loader: auth.wrap((_args, session) => session.destroy() ?? Promise.reject(redirect("/"))),
        },
      ],
      ["a loader that awaits first", { loader: (args) => later().then(() => signOut(args)) }],
      ["a POST without a body", { action: signOut }, { method: "POST" }],
      ["a form", { action: signOut }, FORM],
      ["an action behind a guard", { action: guarded }, FORM],
      ["an action behind a guard, without a body", { action: guarded }, { method: "POST" }],
    ])("%s signs out", async ([, page, init]) => {
      const [app, visitor] = [appWith(page), await signedIn()];
      const response = await visitor.ask(app, path, init);
      expect((await dataOf(visitor)).user).toBeUndefined();
      if (init && path === "/page") expect((await response.json()).root).toEqual({ user: null });
      expect([app.errors, warn.mock.calls]).toEqual([[], []]);
    });

    describe.for(visitors)("%s", ([, arrive, held]) => {
      async function visit(...modules) {
        const [app, visitor] = [appWith(...modules), await arrive()];
        await visitor.ask(app, path);
        expect(app.errors).toEqual([]);
        return dataOf(visitor);
      }

      test("one guard on two layouts loses no write", async () => {
        const guard = { loader: writing("guard") };
        expect(await visit(guard, guard, { loader: writing("page") })).toEqual({
          ...held,
          visits: 1,
          guard: true,
          page: true,
        });
        expect(warn).not.toHaveBeenCalled();
      });

      test("nor do 24 wrapped loaders", async () => {
        const keys = Array.from({ length: 24 }, (_, index) => `k${index}`);
        const saved = await visit(...keys.map((key) => ({ loader: writing(key) })));
        expect(Object.keys(saved).sort()).toEqual([...Object.keys(held), ...keys, "visits"].sort());
      });

      test("nor a slow loader beside a parent's redirect, or beside load(args)", async () => {
        const slow = auth.wrap((_args, { data }) =>
          later().then(() => Object.assign(data, { slow: true })),
        );
        const reading = { loader: (args) => auth.load(args).then(() => null) };
        const away = { loader: auth.wrap(() => Promise.reject(redirect("/"))) };
        expect(await visit(reading, reading, away, { loader: slow })).toEqual({
          ...held,
          visits: 1,
          slow: true,
        });
        expect(warn).not.toHaveBeenCalled();
      });

      const lateLoad = (answer) => async (args) => {
        await later();
        const session = await auth.load(args);
        session.data.late = true;
        return answer(session);
      };
      test.for([
        ["load alone", lateLoad(() => null)],
        ["a wrapped function", (args) => later().then(() => writing("late")(args))],
        [
          "load and headers",
          lateLoad(async (session) => new Response("", { headers: await session.headers() })),
        ],
      ])("a late write through %s is saved", async ([, loader]) => {
        const saved = await visit({ loader });
        expect(saved).toEqual({ ...held, visits: 1, late: true });
      });
    });
  });

  test("the loaders after a form see its sign-in, and keep it", async () => {
    const visitor = new HostClient();
    const action = auth.wrap((_args, { data }) => Object.assign(data, { user: "ada" }));
    const response = await visitor.ask(appWith({ action }), "/page", FORM);
    expect((await response.json()).root).toEqual({ user: "ada" });
    expect(await dataOf(visitor)).toEqual({ user: "ada", visits: 1 });
  });

  const reading = auth.wrap((_args, { data }) => ({ user: data.user ?? null }));
  test.for([
    ["a state's wrap", orders.wrap(reading)],
    ["a state's slow options", orders.wrap(reading, later)],
    ["the app's slow guard", (args) => later().then(() => reading(args))],
  ])("so does one behind %s", async ([, loader]) => {
    const action = auth.wrap((_args, { data }) => Object.assign(data, { user: "ada" }));
    const response = await new HostClient().ask(appWith({ loader, action }), "/page", FORM);
    expect([(await response.json()).r1.user, warn.mock.calls]).toEqual(["ada", []]);
  });

  test("a restoring redirect carries another loader's write, and uses up no message", async () => {
    const restoring = defineState("orders", schema, { restore: "redirect" });
    const layout = auth.wrap(async (_args, session) => {
      await later();
      session.data.token = "new";
      return { note: session.take("note") };
    });
    const visitor = await signedIn();
    await visitSession(visitor, auth, (session) => session.flash("note", "Saved"));
    await visitor.visit(orders, "/?q=tea");
    const app = appWith({ loader: layout }, { loader: restoring.wrap(() => ({})) });
    expect((await visitor.ask(app, "/page")).status).toBe(302);
    const session = await auth.load(request("/", visitor.cookie));
    expect([session.data.token, session.take("note")]).toEqual(["new", "Saved"]);
  });

  test("a write is saved although the wrapped handler around it drops the result", async () => {
    const loader = orders.wrap((args) => writing("inner")(args).then(() => ({})));
    const visitor = await signedIn();
    await visitor.ask(
      createApp(setup, [{}, { loader }], { middleware: [auth.middleware] }),
      "/page",
    );
    expect(await dataOf(visitor)).toEqual({ user: "ada", inner: true });
  });

  test("an answer that arrives after the sign-out does not sign in again", async () => {
    const [app, visitor] = [appWith({ action: signOut }), await signedIn()];
    const slow = await visitor.send(app, dataPath(setup, "/page", "root"));
    await visitor.ask(app, dataPath(setup, "/page", "r1"), FORM);
    visitor.take(slow.headers);
    expect(visitor.jar.has("auth")).toBe(true);
    expect((await (await visitor.ask(app, "/page")).json()).root).toEqual({ user: null });
    expect(await dataOf(visitor)).toEqual({ visits: 1 });
  });

  test("a wrapped function gives its data to the wrapped loader that calls it", async () => {
    const loader = auth.wrap(async (args) => ({ inner: await counting.loader({ ...args }) }));
    const visitor = await signedIn();
    const { r1 } = await (await visitor.ask(appWith({ loader }), "/page")).json();
    expect([r1, await dataOf(visitor)]).toEqual([
      { inner: { user: "ada" } },
      { user: "ada", visits: 2 },
    ]);
  });
});

describe.for(hosts)("$name", (host) => {
  describe("a payment page that returns by a POST", () => {
    const id = z.string().default(() => crypto.randomUUID());
    const shop = defineSession("shop", { secrets: [SECRET], schema: z.looseObject({ id }) });
    const linesAfter = async (work, sender) => {
      const action = shop.wrap((_args, session) => work(session) ?? redirect("/thanks"));
      const app = createApp(host, [{}, { action, default: undefined }]);
      const visitor = new HostClient();
      await visitor.ask(app, "/page", { ...FORM, headers: { ...FORM.headers, ...sender } });
      return [visitor.lines.map((line) => line.split(/[=.]/)[0]), `${app.errors}`];
    };
    const pay = ({ data }) => void Object.assign(data, { paid: 1 });

    describe.for([{ "sec-fetch-site": "cross-site" }, { origin: "https://pay.test" }])(
      "with %o",
      (sender) => {
        test("starts no session, where a form of the site's own does", async () => {
          expect(await linesAfter(({ data }) => void data.id, sender)).toEqual([[], ""]);
          expect(await linesAfter(() => {}, { origin: "https://app.test" })).toEqual([
            ["shop"],
            "",
          ]);
        });

        test.for([pay, (session) => session.flash("note", "Paid")])(
          "a write throws, with both remedies (%#)",
          async (work) => {
            expect(await linesAfter(work, sender)).toEqual([
              [],
              expect.stringMatching(
                /"shop".*another site.*destroy\(\) first.*redirect to a page of your own/,
              ),
            ]);
          },
        );

        test("a write after destroy() is a sign-in", async () => {
          const signIn = (session) => session.destroy() ?? pay(session);
          expect(await linesAfter(signIn, sender)).toEqual([["shop", "shop~out"], ""]);
        });
      },
    );
  });

  // 7.0 takes only a Response from a resource route.
  if (host.name.endsWith("7.0")) return;
  test.for(["ok", { a: 1 }])(
    "a wrapped route that gives %j answers as without the wrap",
    async (value) => {
      const wrapped = auth.wrap((_args, { data }) => Object.assign(data, { seen: 1 }) && value);
      for (const route of [{ default: undefined }, {}]) {
        const [bare, own] = await Promise.all(
          [() => value, wrapped].map(async (loader) => {
            const response = await new HostClient().ask(
              createApp(host, [{}, { ...route, loader }]),
              "/page",
            );
            return [await response.text(), response.headers.get("content-type")?.split(";")[0]];
          }),
        );
        expect(own).toEqual(bare);
      }
    },
  );
});
