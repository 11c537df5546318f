// @vitest-environment jsdom
import { afterEach, expect, test, vi } from "vitest";
import { plain, request, SECRET } from "../../../test/browser.js";
import { StateError } from "../index.js";
import { defineCities } from "../testing/cities.js";
import { definePair } from "../testing/period.js";

const cities = defineCities({ links: "short" });
const load = (url, options) => cities.loadInBrowser(request(url), options);
const setCookie = (line) => Reflect.set(document, "cookie", line);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  for (const pair of document.cookie.split("; ")) setCookie(`${pair}; Max-Age=0`);
});

function expectMemory(pair) {
  expect(document.cookie.split("; ")).toEqual([pair, expect.stringMatching(/^cm-cities~sum=\w+$/)]);
}

test("it stores by itself the cookie that the server reads", async () => {
  await load("/?page=2");
  expectMemory(plain("cm-cities", { page: 2 }));
  expect(await load("/")).toMatchObject({ state: { page: 2 }, restored: true });
});

test("an update is stored, also one back to the start", async () => {
  await load("/?page=2");
  const view = await load("/?page=99");
  for (const page of [3, 2]) {
    view.update({ page });
    expectMemory(plain("cm-cities", { page }));
  }
});

test("it takes the inbox, keeps scopes apart, and can leave the memory alone", async () => {
  setCookie("cm-cities~in=?page=4");
  await load("/");
  await load("/?page=5", { remember: false });
  expectMemory(plain("cm-cities", { page: 4 }));
  await load("/?page=6", { scope: "ada" });
  expect((await load("/", { scope: "ada" })).state.page).toBe(6);
  expect((await load("/")).state.page).toBe(4);
});

test("an overtaken loader does not store", async () => {
  const overtaken = { url: "http://localhost/?page=2", method: "GET", headers: new Headers() };
  await cities.loadInBrowser({ ...overtaken, signal: AbortSignal.abort() });
  expect(document.cookie).toBe("");
});

test("bad input is a listed problem", async () => {
  setCookie("cm-cities=%%%");
  const { problems } = await load("/?page=x");
  expect(problems.map(({ source }) => source)).toEqual(["cookie", "url"]);
});

test("many scopes stay within the budget", async () => {
  for (let scope = 0; scope < 50; scope++) await load("/?page=2", { scope });
  expect(document.cookie.split("; ")).toHaveLength(30);
});

test("without WebCrypto, a scoped view is shown and not remembered", async () => {
  vi.stubGlobal("crypto", {});
  const view = await load("/?page=2", { scope: "ada" });
  expect([view.state.page, view.problems.length, document.cookie]).toEqual([2, 1, ""]);
});

test("secrets, or no document, are an error", async () => {
  const sealed = defineCities({ cookie: { secrets: [SECRET] } });
  await expect(sealed.loadInBrowser(request())).rejects.toThrow(/secrets/);
  vi.stubGlobal("document", undefined);
  await expect(load("/")).rejects.toThrow(StateError);
});

test("a state that restores by a redirect goes by the address bar", async () => {
  const list = defineCities({ restore: "redirect" });
  const visit = (shown, asked, state = list) => {
    history.replaceState(null, "", shown);
    return state.loadInBrowser(request(asked)).then(
      (view) => view.state.page,
      ({ headers }) => [headers.get("Location"), headers.has("X-Remix-Replace")],
    );
  };
  expect(await visit("/", "/cities?page=2")).toBe(2);
  expect(await visit("/cities/7", "/cities")).toEqual(["?page=2", false]);
  const inNewDocument = defineCities({ restore: "redirect" });
  expect(await visit("/cities", "/cities", inNewDocument)).toEqual(["?page=2", true]);
  expect(await visit("/cities?page=2", "/cities")).toBe(1);
  await visit("/cities", "/cities?page=2");
  // Back to a bare entry.
  expect(await visit("/cities", "/cities")).toBe(1);
});

test("it takes the defaults of a request", async () => {
  expect((await load("/", { defaults: { q: "today" } })).state.q).toBe("today");
});

test("a child stores its parent too, and follows that parent's update", async () => {
  const { period, orders } = definePair();
  const view = await orders.loadInBrowser(request("/?days=30&q=tea&page=3"));
  expect((await period.loadInBrowser(request("/"))).state.days).toBe(30);
  view.parent.update({ days: 90 });
  expect(await orders.loadInBrowser(request("/"))).toMatchObject({
    state: { q: "tea", page: 1 },
    parent: { state: { days: 90 } },
  });
});

test("a layout and its page both restore a parent in a new document", async () => {
  const { period, orders } = definePair({ restore: "redirect" });
  history.replaceState(null, "", "/");
  setCookie(plain("cm-period", { days: 30 }));
  const arriving = request(location.href);
  const results = await Promise.allSettled(
    [period, orders].map((own) => own.loadInBrowser(arriving)),
  );
  expect(results.map(({ reason }) => reason?.headers.get("Location"))).toEqual(
    Array(2).fill("?days=30&q="),
  );
});
