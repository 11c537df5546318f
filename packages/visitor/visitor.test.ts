import { data, defer, json, redirect } from "@remix-run/node";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { SECRET } from "../../test/browser.js";
import { defineSession } from "../cookies/public.js";
import { defineState } from "../server/index.js";
import { createVisitor } from "./index.js";

afterEach(() => vi.useRealTimers());

const schema = z.object({ page: z.int().default(1) });
const list = defineState("visited", schema);
const auth = defineSession("visitor", {
  secrets: [SECRET],
  schema: z.object({ user: z.string().optional(), basket: z.array(z.string()).default([]) }),
});
const visit = (handler, options) => createVisitor().visit(handler, "/orders?page=2", options);
const setting =
  (...lines) =>
  () =>
    new Response(null, { headers: lines.map((line) => ["Set-Cookie", line]) });
const echo = ({ request }) => request.headers.get("Cookie");

describe.for([
  ["no wrap", (handler) => handler],
  ["a state's wrap", (handler) => list.wrap(handler)],
  [
    "two wraps",
    (handler) =>
      auth.wrap(list.wrap((_args, _view, session) => session.flash("a", 1) ?? handler())),
  ],
])("with %s", ([, wrap]) => {
  const when = new Date(0);

  test.for([
    [() => ({ when }), { when }, 200],
    [() => ({ when, id: 1n }), { when, id: 1n }, 200],
    [() => ({ data: 1, status: 404 }), { data: 1, status: 404 }, 200],
    [() => [when], [when], 200],
    [() => "text", "text", 200],
    [() => null, null, 200],
    [() => undefined, undefined, 200],
    [() => data({ when }, 400), { when }, 400],
    [() => defer({ when }), { when }, 200],
    [() => json({ when }, 201), { when: when.toJSON() }, 201],
    [() => new Response("a,b"), "a,b", 200],
    [() => redirect("/away"), undefined, 302],
    [() => Promise.reject(new Response("Gone", { status: 410 })), "Gone", 410],
    [() => Promise.reject(data({ when }, 403)), { when }, 403],
  ])("the answer has the handler's own data (%#)", async ([handler, own, status]) => {
    for (const form of [undefined, {}]) {
      const answer = await visit(wrap(handler), { form });
      expect([answer.data, answer.status]).toStrictEqual([own, status]);
    }
  });

  test("a thrown error rejects, also one that looks like a response", async () => {
    const error = Object.assign(new Error("down"), { status: 500, headers: new Headers() });
    await expect(visit(wrap(() => Promise.reject(error)))).rejects.toBe(error);
  });
});

test("each visitor has a memory of their own, although they share `params`", async () => {
  const loader = list.wrap((_args, view) => view.state);
  const [ada, ben, params] = [createVisitor(), createVisitor(), {}];
  await ada.visit(loader, "/orders?page=2", { params });
  const answers = await Promise.all(
    [ada, ben].map((one) => one.visit(loader, "/orders", { params })),
  );
  expect(answers.map((answer) => answer.data)).toEqual([{ page: 2 }, { page: 1 }]);
  expect([ada.cookie, ben.cookie]).toEqual([expect.stringMatching(/^cm-visited=[^;]+$/), ""]);
});

test("a redirect is not followed, and its cookies are kept", async () => {
  const visitor = createVisitor();
  const loader = defineState("redirected", schema, { restore: "redirect" }).wrap(() => ({}));
  await visitor.visit(loader, "/orders?page=2");
  const { status, headers } = await visitor.visit(loader, "/orders");
  expect([status, headers.get("Location")]).toEqual([302, "/orders?page=2"]);
  expect(visitor.cookie).toContain("cm-redirected~try=1");
});

test("the handler gets the address, the params, the context and the headers", async () => {
  const [visitor, context] = [createVisitor(), { db: 1 }];
  await visitor.visit(setting("a=1"), "/");
  const options = { params: { id: "7" }, context, headers: { Referer: "/away", Cookie: "b=2" } };
  const { data: args } = await visitor.visit((own) => own, "https://shop.test/7?q=a#top", options);
  expect(args).toMatchObject({ params: { id: "7" }, url: { pathname: "/7" } });
  expect(args.context).toBe(context);
  const { url, method, headers } = args.request;
  expect([url, method, headers.get("Referer"), headers.get("Cookie")]).toEqual([
    "https://shop.test/7?q=a",
    "GET",
    "/away",
    "a=1; b=2",
  ]);
});

test("a form is posted as a browser would", async () => {
  const fields = new FormData();
  for (const [name, value] of [
    ["page", "3"],
    ["id", "a&b"],
    ["id", "c"],
  ])
    fields.append(name, value);
  async function action(args) {
    const { page } = (await list.load(args)).state;
    return [args.request.method, page, (await args.request.formData()).getAll("id")];
  }
  for (const form of [{ page: 3, id: ["a&b", "c"] }, new URLSearchParams([...fields]), fields])
    expect((await visit(action, { form })).data).toEqual(["POST", 3, ["a&b", "c"]]);

  const upload = async ({ request }) => (await request.formData()).get("file").text();
  expect((await visit(upload, { form: { file: new File(["tea"], "a.txt") } })).data).toBe("tea");
});

test("setSession signs a visitor in, also after a sign-out, and replaces the earlier data", async () => {
  const visitor = createVisitor();
  const read = async () =>
    (
      await visitor.visit(
        auth.wrap((_args, session) => session.data),
        "/",
      )
    ).data;
  await visitor.setSession(auth, { user: "ada", basket: ["tea"] });
  expect(await read()).toEqual({ user: "ada", basket: ["tea"] });
  await visitor.setSession(auth, { user: "ben" });
  expect(await read()).toEqual({ user: "ben", basket: [] });
  await visitor.visit(
    auth.wrap((_args, session) => session.destroy()),
    "/",
    { form: {} },
  );
  expect(await read()).toEqual({ basket: [] });
  await visitor.setSession(auth, { user: "ada" });
  expect((await read()).user).toBe("ada");
  await expect(visitor.setSession(auth, { user: 1 })).rejects.toThrow(/user/);
});

test("a cookie is sent only under its path", async () => {
  const visitor = createVisitor();
  await visitor.visit(setting("all=1; Path=/", "app=1; path=/app", "near=1"), "/docs/page");
  const sentTo = async (path) => (await visitor.visit(echo, path)).data;
  expect(await Promise.all(["/app", "/app/7", "/apple", "/docs/other"].map(sentTo))).toEqual([
    "app=1; all=1",
    "app=1; all=1",
    "all=1",
    "near=1; all=1",
  ]);
  expect(visitor.cookie).toBe("near=1; app=1; all=1");
});

test("a cookie ends when it expires, and a deletion takes only the one with its domain", async () => {
  vi.setSystemTime("2027-01-01T00:00:00Z");
  const visitor = createVisitor();
  const soon = "Expires=Fri, 01 Jan 2027 00:00:10 GMT";
  await visitor.visit(setting("a=1; Max-Age=10", `b=1; ${soon}`, `c=1; ${soon}; Max-Age=20`), "/");
  await visitor.visit(setting("d=1; Domain=app.test", "d=; Max-Age=0"), "/");
  expect(visitor.cookie).toBe("a=1; b=1; c=1; d=1");
  vi.setSystemTime("2027-01-01T00:00:10Z");
  expect(visitor.cookie).toBe("c=1; d=1");
});

describe("the request", () => {
  const sent = async (options) => {
    const read = async ({ request }) => [
      request.method,
      new URL(request.url).search,
      request.headers.get("Content-Type")?.split("/")[1],
      await request.text(),
    ];
    return (await visit(read, options)).data;
  };
  const FORM = "x-www-form-urlencoded";

  test.for([
    [{ method: "DELETE", form: { id: 7 } }, ["DELETE", "?page=2", FORM, "id=7"]],
    [{ method: "patch", json: { id: 7 } }, ["PATCH", "?page=2", "json", '{"id":7}']],
    [{ json: null }, ["POST", "?page=2", "json", "null"]],
    [{ method: "POST" }, ["POST", "?page=2", undefined, ""]],
    [{ method: "get", form: { q: "a b" } }, ["GET", "?q=a+b", undefined, ""]],
    [{ form: { a: undefined, b: null, c: [1, undefined] } }, ["POST", "?page=2", FORM, "c=1"]],
  ])("follows the options %j", async ([options, wanted]) => {
    expect(await sent(options)).toEqual(wanted);
  });

  test.for([
    [{ json: {}, form: {} }, /`json` beside a `form`/],
    [{ json: {}, method: "GET" }, /method GET/],
    [{ param: {} }, /Did you mean `params`/],
  ])("is refused with %j", async ([options, message]) => {
    await expect(sent(options)).rejects.toThrow(message);
  });
});
