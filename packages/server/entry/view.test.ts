import fc from "fast-check";
import { resolvePath } from "react-router-dom";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { pairOf, plain, post, request, setCookies } from "../../../test/browser.js";
import { checkProperty } from "../../../test/property.js";
import { defineState, StateError, stateHeaders } from "../index.js";
import { defineCities } from "../testing/cities.js";

const cities = defineCities({ links: "short" });
const look = defineState("look", z.object({ theme: z.string().default("light") }));
const load = (...args) => cities.load(request(...args));

test("json carries the body, the state and private headers", async () => {
  const { json, loaderData } = await load("/?page=2");
  const response = await json({ total: 3 }, { status: 201 });
  expect(response.status).toBe(201);
  expect(await response.json()).toEqual({ total: 3, ...loaderData });
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "content-type": "application/json; charset=utf-8",
    "cache-control": "private, no-cache",
    vary: "Cookie",
  });
});

test("data keeps Dates and promises", async () => {
  const body = { at: new Date(0), later: Promise.resolve(1) };
  const result = await (await load("/?page=2")).data(body);
  expect(result.type).toBe("DataWithResponseInit");
  expect(result.data.at).toBe(body.at);
  expect(result.data.later).toBe(body.later);
  expect(setCookies(result.init.headers)).toHaveLength(1);
});

test("a body that is no object is refused", async () => {
  await expect((await load()).json([1])).rejects.toThrow(/Wrap it/);
});

test.for([(pairs) => pairs, (pairs) => new Headers(pairs)])(
  "the app's own headers stay (%#)",
  async (toHeaders) => {
    const own = ["a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT", "b=2"];
    const headers = toHeaders([
      ...own.map((line) => ["Set-Cookie", line]),
      ["Vary", "Accept-Language, cookie"],
      ["Cache-Control", "private, max-age=5"],
    ]);
    const response = await (await load("/?page=2")).json({}, { headers });
    expect(setCookies(response.headers)).toEqual([...own, expect.stringMatching(/^cm-cities=/)]);
    expect(response.headers.get("vary")).toBe("Accept-Language, cookie");
    expect(response.headers.get("cache-control")).toBe("private, max-age=5");
    expect([...headers]).toHaveLength(4);
  },
);

describe("with", () => {
  test("hands over and stores every view", async () => {
    const sent = request("/?page=2&theme=dark");
    const response = await (await cities.load(sent)).json({}, { with: [await look.load(sent)] });
    expect(Object.keys(await response.json())).toEqual(["cookieState:cities", "cookieState:look"]);
    expect(setCookies(response.headers).map(pairOf)).toEqual([
      plain("cm-cities", { page: 2 }),
      plain("cm-look", { theme: "dark" }),
    ]);
  });

  test("refuses two states on one parameter", async () => {
    const other = await defineState("users", z.object({ page: z.int().default(1) })).parse();
    const response = (await load()).json({}, { with: [other] });
    await expect(response).rejects.toThrow(StateError);
    await expect(response).rejects.toThrow(/"cities" and "users".*"page".*param/);
  });
});

describe("a prefetch", () => {
  test.for([
    { "sec-purpose": "prefetch" },
    { "sec-purpose": "prefetch;prerender" },
    { purpose: "prefetch" },
    { "x-purpose": "preview" },
    { "x-moz": "prefetch" },
  ])("with %o sets no cookie", async (headers) => {
    const view = await load("/?page=2", "cm-cities~in=?q=a", { headers });
    expect(setCookies(await view.headers())).toEqual([]);
  });

  test("that no inbox could store is not reusable", async () => {
    const view = await load(`/?q=${"a".repeat(1100)}`, "", { headers: { purpose: "prefetch" } });
    const headers = await view.headers({ headers: { "Cache-Control": "private, max-age=60" } });
    expect(headers.get("cache-control")).toBe("private, no-cache");
  });
});

describe("the mark of a reload", () => {
  const cookie = "cm-cities~in=q=a; cm-cities~in~tab=1";
  const headers = { "sec-fetch-dest": "empty" };

  test.for([null, "north"])("keeps a view from being stored, in the scope %s", async (scope) => {
    const view = await defineCities().load(request("/?page=2", cookie, { headers }), { scope });
    expect(view.state).toMatchObject({ q: scope ? "" : "a", page: 2 });
    expect(view.problems).toEqual([]);
    expect(setCookies(await view.headers())).toEqual([]);
  });

  test.for([
    ["a document", { headers: { "sec-fetch-dest": "document" } }],
    ["an action", { headers, method: "POST" }],
  ])("means nothing to %s", async ([, init]) => {
    expect(setCookies(await (await load("/?page=2", cookie, init)).headers())).toEqual([
      expect.stringMatching(/^cm-cities=[^;]/),
      expect.stringMatching(/^cm-cities~in=;/),
    ]);
  });
});

describe("redirect", () => {
  const locationOf = async (view, to) => (await (await view).redirect(to)).headers.get("location");

  test("goes to the view's own link, with the cookie", async () => {
    const response = await (await cities.load(post("/cities?utm=1", "q=a+b"))).redirect();
    expect(response.status).toBe(302);
    expect(response.headers.get("location")).toBe("/cities?q=a+b&utm=1");
    expect(setCookies(response.headers)).toHaveLength(1);
  });

  test("leaves the path to a browser, so that a basename is not doubled", async () => {
    expect(
      await locationOf(load("/base/cities?page=2", "", { headers: { host: "localhost" } })),
    ).toBe("?page=2");
    expect(await locationOf(cities.parse({ params: "page=2" }))).toBe("?page=2");
  });

  test("knows the data URLs of React Router 8", async () => {
    expect(await locationOf(load("/cities.data?page=2&_routes=a"))).toBe("/cities?page=2");
    expect(await locationOf(load("/a/_.data?page=2"))).toBe("/a/?page=2");
    expect(await locationOf(cities.load(post("/base/cities.data", "page=2")))).toBe(".?page=2");
  });

  test.for([{}, { host: "localhost" }])("stays on this host (%o)", async (headers) => {
    expect(await locationOf(load("//evil.test/x?page=2", "", { headers }))).toBe(
      "/evil.test/x?page=2",
    );
    expect(await locationOf(load(), "/\\evil.test")).toBe("/evil.test");
  });

  test("lets no text add a header", async () => {
    expect(await locationOf(load("/?q=%0D%0ASet-Cookie:+a=1"))).toBe(
      "/?q=%0D%0ASet-Cookie%3A+a%3D1",
    );
    expect(await locationOf(load(), "/東京 a\r\nX: 1")).toBe("/%E6%9D%B1%E4%BA%AC%20a%0D%0AX:%201");
  });

  test.for([
    ["https://other.test/a?b=//c#d", "/a?b=//c#d"],
    ["http://localhost/a?b", "http://localhost/a?b"],
    ["https://localhost/a", "https://localhost/a"],
    ["http://localhost:81/a", "/a"],
    ["http://localhost@other.test/a", "/a"],
    ["javascript:alert(1)", "/alert(1)"],
    ["../orders?page=2", "../orders?page=2"],
    [new URL("https://other.test/a"), "https://other.test/a"],
  ])("leaves this origin only for a URL object: %s", async ([to, location]) => {
    expect(await locationOf(load(), to)).toBe(location);
  });

  test("keeps every text on this origin, for a browser and for a router", async () => {
    const pieces = [
      ..."/\\.:@?# \t\n\0",
      "..",
      "//",
      "http:",
      "HTTPS:",
      "data:",
      "localhost",
      "evil.test",
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((all) => all.join(""));
    const view = await load();
    const property = fc.asyncProperty(texts, async (text) => {
      const location = await locationOf(view, text);
      const url = new URL(location, "http://localhost/orders");
      const forRouter = /^https?:/.test(location) ? url : resolvePath(location, "/orders");
      expect([url.host, new URL(forRouter.pathname, url).host]).toEqual(["localhost", "localhost"]);
    });
    await checkProperty(property, 5000);
  });

  test("goes to the bare address when a proxy would refuse the link", async () => {
    const view = await cities.load(post("/cities", `sort=name&q=${"a".repeat(6000)}`));
    expect(await locationOf(view)).toBe("/cities");
    expect(view.problems.at(-1).message).toMatch(/too long for a redirect/);
  });
});

test("stateHeaders passes on the two cache headers and keeps the parent's, but no cookie", async () => {
  const headers = stateHeaders({
    loaderHeaders: await (await load("/?page=2")).headers(),
    parentHeaders: new Headers({
      Vary: "Accept",
      "Cache-Control": "public",
      "X-Frame-Options": "DENY",
      "Set-Cookie": "a=1",
    }),
    actionHeaders: new Headers(),
  });
  expect(Object.fromEntries(headers)).toEqual({
    vary: "Accept, Cookie",
    "cache-control": "private, no-cache",
    "x-frame-options": "DENY",
  });
});

test("a number is a status, as in the frameworks", async () => {
  const view = await cities.load(request());
  expect((await view.json({}, 400)).status).toBe(400);
  expect((await view.data({}, 201)).init.status).toBe(201);
  expect((await view.redirect("/", 303)).status).toBe(303);
});

test("a navigation that a service worker passes on renews a rolling cookie", async () => {
  const rolling = defineCities({ cookie: { rolling: true } });
  const linesFor = async (mode) => {
    const headers = { "sec-fetch-dest": "empty", "sec-fetch-mode": mode };
    const view = await rolling.load(request("/", plain("cm-cities", { page: 2 }), { headers }));
    return setCookies(await view.headers()).length;
  };
  expect([await linesFor("navigate"), await linesFor("cors")]).toEqual([1, 0]);
});

test("chosen names the fields of a link that are not default, in the schema's order", async () => {
  const personal = defineCities({ fields: { sort: { share: false } } });
  const params = "page=2&sort=name&countries=FI&q=&since=2026-01-01";
  const view = await personal.parse({ params }, { defaults: { since: new Date("2026-01-01") } });
  expect(view.chosen).toEqual(["countries", "page"]);
  view.update({ countries: [] });
  expect(view.chosen).toEqual([]);
});
