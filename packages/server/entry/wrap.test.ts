import { afterEach, expect, test, vi } from "vitest";
import { request, setCookies } from "../../../test/browser.js";
import { StateError } from "../index.js";
import { defineCities } from "../testing/cities.js";

// What a framework makes of a wrap's result is tested in test/hosts.

const cities = defineCities();
const args = () => ({ request: request("/cities?page=2"), params: { team: "north" } });

afterEach(() => vi.restoreAllMocks());

test.for([
  [{ scop: "a" }, /`scop`.*`scope`/],
  [{ scope: {} }, /`scope`/],
  [{ defaults: "page=1" }, /`defaults`/],
  [{ defaults: { page: 0 } }, /`defaults.page`/],
  [{ remember: "no" }, /`remember`/],
  [{ form: true }, /`form`.*never reads a body/],
  ["north", /must be an object/],
])("the options %j are refused by name", async ([options, message]) => {
  expect(() => cities.wrap(() => ({}), options)).toThrow(StateError);
  const loader = cities.wrap(
    () => ({}),
    async () => options,
  );
  await expect(loader(args())).rejects.toThrow(message);
});

test("a handler must be a function", () => {
  expect(() => cities.wrap({ scope: "a" })).toThrow(/wrap\(\) of "cities" takes a loader/);
});

test("the options' function gets the arguments, and may redirect", async () => {
  const scoped = cities.wrap(
    () => new Response(),
    ({ params }) => ({ scope: params.team }),
  );
  expect(setCookies((await scoped(args())).headers)).toEqual([
    await cities.toCookie({ page: 2 }, { scope: "north" }),
  ]);
  const toLogin = new Response(null, { status: 302, headers: { Location: "/login" } });
  const guarded = cities.wrap(
    () => ({}),
    () => Promise.reject(toLogin),
  );
  await expect(guarded(args())).rejects.toBe(toLogin);
});

test("plain data stays plain, and only gains the hook's member", async () => {
  const rows = [{ toJSON: vi.fn() }];
  const result = await cities.wrap(() => ({ rows }))(args());
  expect(Object.keys(result)).toEqual(["rows", "cookieState:cities"]);
  expect(result.rows).toBe(rows);
  expect(rows[0].toJSON).not.toHaveBeenCalled();
});

test("a request that was given up is not run a second time", async () => {
  const loader = vi.fn(() => Promise.reject(new Error("aborted")));
  const cookie = (await cities.toCookie({ page: 2 })).split(";")[0];
  const given = request("/cities", cookie, { signal: AbortSignal.abort() });
  await expect(cities.wrap(loader)({ request: given })).rejects.toThrow("aborted");
  expect(loader).toHaveBeenCalledOnce();
});
