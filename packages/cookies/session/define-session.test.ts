import { createCookieSessionStorage, data, defer, redirect } from "@remix-run/node";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import {
  Client,
  NEW_SECRET,
  pairOf,
  request,
  SECRET,
  setCookies,
  visitSession as visit,
} from "../../../test/browser.js";
import { defineSession } from "../public.js";

const secrets = [SECRET];
const auth = defineSession("auth", { secrets });
const cart = defineSession("cart", {
  secrets,
  schema: z.object({ basket: z.object({ items: z.array(z.string()) }).default({ items: [] }) }),
});

test("a session is written when it changed, however deep the change", async () => {
  const browser = new Client();
  await visit(browser, cart);
  expect(browser.lines).toEqual([]);
  await visit(browser, cart, (session) => session.data.basket.items.push("map"));
  expect(browser.lines).toEqual([
    expect.stringMatching(/^cart=e1t\..*Max-Age=2592000.*HttpOnly; Secure/),
  ]);
  expect(await visit(browser, cart)).toEqual({ basket: { items: ["map"] } });
  expect(browser.lines).toEqual([]);
  expect(await visit(new Client(), cart)).toEqual({ basket: { items: [] } });
});

test("destroy deletes the cookie, and later data starts a new session", async () => {
  const browser = new Client();
  await visit(browser, auth, (session) => Object.assign(session.data, { user: "ada" }));
  await visit(browser, auth, (session) => {
    session.destroy();
    session.data.note = "bye";
  });
  expect(await visit(browser, auth)).toEqual({ note: "bye" });
  await visit(browser, auth, (session) => session.destroy());
  expect([...browser.jar.keys()]).toEqual([expect.stringMatching(/^auth~out\.\d+$/)]);
});

test("a damaged cookie is an empty session", async () => {
  expect((await auth.load(request("/", "auth=e1t.1..AAAA"))).data).toEqual({});
});

test("data that fails the schema is an error, not a lost session", async () => {
  const session = await cart.load(request());
  session.data.basket = 1;
  await expect(session.headers()).rejects.toMatchObject({ code: "invalid" });
});

test("a Remix session and an old secret are rewritten unasked", async () => {
  const storage = createCookieSessionStorage({ cookie: { name: "auth", secrets: ["old"] } });
  const old = await storage.getSession();
  old.set("user", "ada");
  const browser = new Client();
  browser.take([["set-cookie", await storage.commitSession(old)]]);
  for (const options of [
    { secrets, remixSecrets: ["old"] },
    { secrets: [NEW_SECRET, SECRET] },
    { secrets: [NEW_SECRET] },
  ]) {
    expect(await visit(browser, defineSession("auth", options))).toEqual({ user: "ada" });
  }
});

test.for([{ headers: { "X-Own": "1" } }, { "X-Own": "1" }, new Headers({ "X-Own": "1" })])(
  "headers keeps the app's own (%#)",
  async (init) => expect((await (await auth.load(request())).headers(init)).get("x-own")).toBe("1"),
);

describe("wrap", () => {
  const signingIn = (answer) =>
    auth.wrap((_args, session) => {
      session.data.user = "ada";
      return answer();
    })({ request: request() });
  const userOf = async (headers) =>
    (await auth.load(request("/", setCookies(headers).map(pairOf).join("; ")))).data.user;

  test("returns the very result when nothing changed", async () => {
    const result = { a: 1 };
    expect(await auth.wrap(() => result)(request())).toBe(result);
  });

  test.for([[{ a: 1 }], [null], [[1]]])(
    "returns the plain data %j as it is, also after a change",
    async ([value]) => {
      expect(await signingIn(() => value)).toBe(value);
    },
  );

  test.for([data, defer])("commits on %o, and keeps its init", async (make) => {
    const result = await signingIn(() =>
      make({ a: 1 }, { status: 201, headers: { "Set-Cookie": "own=1" } }),
    );
    expect(result.data).toEqual({ a: 1 });
    expect(result.init.status).toBe(201);
    expect(setCookies(result.init.headers).map((line) => line.split("=")[0])).toEqual([
      "own",
      "auth",
    ]);
    expect(await userOf(result.init.headers)).toBe("ada");
  });

  test("commits on a response with immutable headers, and leaves a shared one alone", async () => {
    const shared = Response.redirect("http://localhost/next", 303);
    const response = await signingIn(() => shared);
    expect([response.status, response.headers.get("location")]).toEqual([
      303,
      "http://localhost/next",
    ]);
    expect(await userOf(response.headers)).toBe("ada");
    expect(setCookies(shared.headers)).toEqual([]);
  });

  test("commits on a thrown redirect, and passes an error on", async () => {
    const thrown = await signingIn(() => Promise.reject(redirect("/next"))).catch(
      (answer) => answer,
    );
    expect([thrown.status, await userOf(thrown.headers)]).toEqual([302, "ada"]);
    const error = new Error("broken");
    await expect(signingIn(() => Promise.reject(error))).rejects.toBe(error);
  });

  test("stacks, with one line for each session", async () => {
    const handler = auth.wrap(
      cart.wrap(
        auth.wrap(async (sent, user, basket, again) => {
          expect(again).toBe(user);
          expect(await auth.load(sent)).toBe(user);
          user.data.user = "ada";
          basket.data.basket.items.push("map");
          return new Response("ok");
        }),
      ),
    );
    const response = await handler(request());
    expect(setCookies(response.headers).map((line) => line.split("=")[0])).toEqual([
      "auth",
      "cart",
    ]);
    expect(await response.text()).toBe("ok");
  });

  test("loses no change of a loader that outlives another on the same request", async () => {
    const sent = request();
    const first = auth.wrap(() => null)(sent);
    const second = auth.wrap(async (_request, session) => {
      await first;
      session.data.user = "ada";
      return new Response();
    })(sent);
    expect(await userOf((await second).headers)).toBe("ada");
  });
});
