import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { Client, post, request, SECRET, setCookies } from "../../test/browser.js";
import { cookieDefaults, createSealer, defineCookie, defineSession } from "../cookies/public.js";
import { defineState, StateError } from "./index.js";
import { defineCities } from "./testing/cities.js";

afterEach(() => vi.restoreAllMocks());

const cities = defineCities({ links: "short" });

test("load takes a loader's arguments, and says so of anything else", async () => {
  const view = await cities.load({ request: request("/?page=2"), params: {} });
  expect(view.state.page).toBe(2);
  await expect(cities.load({ url: "/" })).rejects.toThrow(StateError);
});

test("form: false leaves the body alone", async () => {
  const sent = post("/?page=2", "q=unrelated");
  await sent.formData();
  expect((await cities.load(sent, { form: false })).state).toMatchObject({ q: "", page: 2 });
});

test.for([
  [() => defineCities({ cookie: { secret: [SECRET] } }), /`cookie.secret`.*`cookie.secrets`/],
  [() => defineCities({ link: "short" }), /`link`.*`links`/],
  [() => defineCities({ fields: { q: { shalow: true } } }), /`fields.q.shallow`/],
  [() => defineCookie("a", { secret: [SECRET] }), /`secret`.*`secrets`/],
  [() => defineSession("a", { secrets: [SECRET], maxage: 1 }), /`maxAge`/],
  [() => createSealer({ secrets: [SECRET], encrypted: true }), /`encrypt`/],
  [() => defineCookie("a", { secret: undefined }), /`secret`.*`secrets`/],
  [() => cookieDefaults({ secret: [SECRET] }), /`secret`.*`secrets`/],
  [() => cookieDefaults({})("a", { secret: undefined }), /`secret`.*`secrets`/],
  [() => defineCookie("a").delete(new Headers(), { paht: "/a" }), /`paht`.*`path`/],
])("an unknown option throws, with the nearest name (%#)", ([define, message]) => {
  expect(define).toThrow(message);
  expect(define).not.toThrow(SECRET);
});

test.for([
  () => defineCities({ cookie: { secrets: undefined } }),
  () => defineCookie("a", { secrets: undefined }),
  () => defineCookie("a", { remixSecrets: undefined }),
  () => cookieDefaults({ secrets: undefined }),
  () => cookieDefaults({ secrets: [SECRET] })("a", { secrets: undefined }),
  () => defineSession("a", { secrets: undefined }),
  () => createSealer({ secrets: undefined }),
])("a secret that is given and unset throws (%#)", (define) => {
  expect(define).toThrow(
    expect.objectContaining({ code: "no-secret", message: expect.stringContaining("unset") }),
  );
});

test.for([
  [() => request("/_root.data?page=2"), "/?page=2"],
  [() => request("/_root?page=2", "", { headers: { accept: "*/*" } }), "/?page=2"],
  [() => request("/u/_root?page=2"), "/u/_root?page=2"],
  [() => post("/cities?index", "page=2"), "/cities?page=2"],
])("a redirect goes to the page's own address (%#)", async ([make, location]) => {
  const response = await (await cities.load(make())).redirect();
  expect(response.headers.get("location")).toBe(location);
});

const large = ["a", "b"].map((name) =>
  defineState(name, z.object({ [name]: z.string().default(""), [`${name}n`]: z.int().default(0) })),
);
const longLink = `/?a=${"a".repeat(1450)}&b=${"b".repeat(1450)}&bn=1`;

test.for([
  async function together(cookie) {
    const [a, b] = await Promise.all(large.map((state) => state.load(request(longLink, cookie))));
    return { headers: [await a.headers({ with: [b] })], b };
  },
  async function apart(cookie) {
    const sent = request(longLink, cookie);
    const [a, b] = await Promise.all(large.map((state) => state.load(sent)));
    return { headers: [await a.headers(), await b.headers()], b };
  },
])(
  "two large views stay within nginx's buffer, and are both stored in the end (%#)",
  async (load) => {
    const browser = new Client();
    for (const problems of [[{ field: "b", source: "cookie" }], []]) {
      const { headers, b } = await load(browser.cookie);
      expect(headers.flatMap(setCookies).join("\r\nSet-Cookie: ").length).toBeLessThan(3500);
      expect(b.problems).toMatchObject(problems);
      for (const each of headers) browser.take(each);
    }
    for (const state of large) {
      expect((await browser.visit(state, "/")).state[state.name]).toHaveLength(1450);
    }
  },
);

test("scoped memories are pushed out before the theme", async () => {
  const look = defineState("look", z.object({ theme: z.string().default("light") }));
  const browser = new Client();
  await browser.visit(look, "/?theme=dark");
  for (let scope = 0; scope < 60; scope++) await browser.visit(cities, "/?page=2", { scope });
  expect(browser.jar.size).toBe(30);
  expect((await browser.visit(look, "/")).state.theme).toBe("dark");
});

test("forget deletes the cookies and inboxes of every scope, and no others", async () => {
  const browser = new Client();
  for (const scope of [undefined, "ada"]) await browser.visit(cities, "/?page=2", { scope });
  for (const name of [...browser.jar.keys()]) browser.jar.set(`${name}~in`, "?q=secret");
  for (const name of ["cm-cities2", "cm-cities~x"]) browser.jar.set(name, "eyJ9");
  browser.take(await cities.forget(request("/", browser.cookie)));
  expect([...browser.jar.keys()]).toEqual(["cm-cities2", "cm-cities~x"]);
});

test("a partitioned view's inbox is partitioned too", async () => {
  const view = await defineCities({ cookie: { partitioned: true } }).parse({ params: "page=2" });
  const lines = [
    ...setCookies(await view.headers()),
    view.loaderData["cookieState:cities"].cookie[1],
  ];
  expect(lines).toEqual(Array(2).fill(expect.stringMatching(/Secure; Partitioned; SameSite=None/)));
});

test("the inbox of an __Http- cookie has a name that a script may write", async () => {
  const state = defineCities({ cookie: { name: "__Http-list" } });
  expect((await state.parse({ cookie: "__Secure-list~in=?page=2" })).state.page).toBe(2);
});
