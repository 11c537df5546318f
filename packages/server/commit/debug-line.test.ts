import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { plain, SECRET } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";

afterEach(() => vi.restoreAllMocks());

const schema = z.object({ q: z.string().default(""), page: z.int().default(1) });
const define = (options) => defineState("logged", schema, { debug: true, ...options });
const TEA = plain("cm-logged", { q: "tea" });
const toPage = (Location) => () => new Response(null, { status: 302, headers: { Location } });

/** The lines that one visit logs. */
async function linesOf({ url = "/list?q=tea", options, handler = () => ({}), call, ...given }) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  const { cookie, headers, form, entry = "wrap" } = given;
  const state = define(options);
  const loader =
    entry === "wrap"
      ? state.wrap(handler, call)
      : (args) => state[entry](entry === "parse" ? { params: "q=tea" } : args);
  await createVisitor().visit(loader, url, {
    form,
    headers: { ...(cookie && { cookie }), ...headers },
  });
  return log.mock.calls.flat();
}

const OWN_PAGE = { referer: "http://localhost/list", accept: "*/*" };
const STORED = "because it differs from the cookie.";

test.for([
  [{}, `Stored the view, ${STORED}`],
  [{ entry: "load" }, `Stored the view, ${STORED}`],
  [{ entry: "parse" }, `Stored the view with the view's response, ${STORED}`],
  [{ url: "/list?q=", cookie: TEA }, `Stored the default view, ${STORED}`],
  [{ cookie: "cm-logged=broken" }, "Stored the view, because the cookie needed repair."],
  [{ cookie: TEA }, "Stored nothing, because the cookie has this view already."],
  [{ call: { remember: false } }, "Stored nothing, because `remember` is false."],
  [
    { options: { fields: { q: { key: false }, page: { key: false } } } },
    "Stored nothing, because every field has `key: false`.",
  ],
  [{ form: {} }, "Stored nothing, because the action did not call `update`."],
  [
    { headers: { "sec-purpose": "prefetch" } },
    "Stored nothing, because the request is a prefetch.",
  ],
  [
    { handler: () => new Response(null, { status: 500 }) },
    "Stored nothing, because the handler failed.",
  ],
  [{ handler: toPage("/away") }, "Stored nothing, because the loader redirected."],
  [
    { cookie: "cm-logged~in~tab=?q=a", headers: OWN_PAGE },
    "Stored nothing, because the page merely reloads.",
  ],
  [
    {
      url: "/list",
      cookie: TEA,
      handler: (_args, { state }) => (state.q ? Promise.reject(new Error()) : {}),
    },
    "Stored nothing, because the view is a guess. The loader failed on the remembered view, so the default one is shown.",
  ],
  [
    { url: "/list?own=1", cookie: TEA, options: { restore: "redirect" } },
    "Redirected to /list?q=tea, because the address is bare.",
  ],
])("the line ends with what was stored, and why (%#)", async ([given, end]) => {
  const [line, ...more] = await linesOf(given);
  expect([line.slice(line.indexOf(". ") + 2), more]).toEqual([end, []]);
});

test("it begins with the scope and each field's source, and a visitor's text stays on the line", async () => {
  const [line] = await linesOf({ url: "/list?q=a%0Ab", call: { scope: 7 } });
  expect(line).toBe(
    `State "logged", scope "7": q="a\\nb" from url, page from default. Stored the view, ${STORED}`,
  );
});

test("of an encrypted state it has only the names", async () => {
  const options = { cookie: { secrets: [SECRET], encrypt: true } };
  const [line] = await linesOf({ options, call: { scope: "ada" } });
  expect(line).toMatch(/^State "logged", a scope: q from url, page from default\. Stored/);
});

test("it names the fields that were refused or had no room", async () => {
  const [line] = await linesOf({ url: `/list?page=x&q=${"a".repeat(3000)}` });
  expect(line).toMatch(/^State "logged", no scope: .*\. See view.problems for page, q\. Stored/);
});

test("it names the cookies that were evicted, unless the request is a prefetch", async () => {
  const old = `cm-logged~${"a".repeat(22)}`;
  const given = { cookie: plain(old, { q: "a".repeat(3100) }) };
  expect((await linesOf(given))[0]).toContain(
    `${STORED} Evicted ["${old}"], because the cookies are over their budget.`,
  );
  expect((await linesOf({ ...given, headers: { purpose: "prefetch" } })).at(-1)).not.toContain(
    "Evicted",
  );
});

test("a visitor's text cannot break the line or turn it around", async () => {
  const text = encodeURIComponent("a\u2028b\u0085c\u202ed\u{e0041}é");
  const [line] = await linesOf({ url: `/list?q=${text}` });
  expect(line).toContain(String.raw`q="a\u2028b\u0085c\u202ed\udb40\udc41é" from url`);
});
