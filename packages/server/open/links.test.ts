import { expect, test } from "vitest";
import { z } from "zod";
import { plain } from "../../../test/browser.js";
import { defineCities, single } from "../testing/cities.js";

const full = defineCities();
const short = defineCities({ links: "short", fields: { capitals: { share: false } } });
const cookie = plain("cm-cities", { q: "lu", capitals: true, page: 9 });

test("a full link has every shared field, sorted", () => {
  expect(full.toQueryString("/cities", { countries: ["SE", "FI"], q: "a b" })).toBe(
    "/cities?capitals=false&countries=SE&countries=FI&page=1&q=a+b&since=&sort=population",
  );
});

test("a short link leaves defaults and personal fields out, but is never bare", () => {
  expect(short.toQueryString("/cities", { page: 2, capitals: true })).toBe("/cities?page=2");
  expect(short.toQueryString("/cities", {})).toBe("/cities?q=");
});

test.for([full, short])("a link to the default view overrides a cookie (%#)", async (state) => {
  const view = await state.parse({ cookie, params: state.toQueryString("", {}) });
  expect(view.state).toMatchObject({ q: "", page: 1 });
});

test("with short links only a URL without shared parameters restores", async () => {
  expect((await short.parse({ cookie, params: "sort=name" })).state).toMatchObject({
    q: "",
    capitals: true,
  });
  expect((await short.parse({ cookie, params: "utm=1&capitals=0" })).state).toMatchObject({
    q: "lu",
    page: 9,
  });
});

test("the base keeps its own query and hash", () => {
  expect(
    short.toQueryString("https://a.test/x?z=2&page=5&z=1&countries[]=FI#top?", { q: "a" }),
  ).toBe("https://a.test/x?q=a&z=2&z=1#top?");
});

test.for([
  ["(draft)!", "%28draft%29%21"],
  ["*'~.-_", "%2A%27~.-_"],
  ["%7E", "%257E"],
  ['"><b>', "%22%3E%3Cb%3E"],
  ["a🍪".slice(0, 2), "a%EF%BF%BD"],
])("%j is written %s", ([x, written]) => {
  expect(single(z.string().default("")).toQueryString("", { x })).toBe(`?x=${written}`);
});

test.for([
  "//evil.test",
  "/\\evil.test",
  "\\\\evil.test",
  "/\t/evil.test",
  " //evil.test",
  "///evil.test",
])("the base %j stays on this host", (base) =>
  expect(new URL(full.toQueryString(base, {}), "https://app.test").host).toBe("app.test"),
);

test("toSearchParams fills the object that it is given", () => {
  const into = new URLSearchParams("tab=1&page=5");
  expect(short.toSearchParams({ countries: ["FI", "SE"] }, into)).toBe(into);
  expect(`${into}`).toBe("countries=FI&countries=SE&tab=1");
  expect(`${short.toSearchParams({ page: 2 })}`).toBe("page=2");
});
