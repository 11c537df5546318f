import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { plain, request, setCookies } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { defineState } from "../index.js";

afterEach(() => vi.restoreAllMocks());

const schema = z.object({ page: z.int().default(1) });
const [list, other] = ["ending", "around"].map((name) =>
  defineState(name, schema, { prefix: `${name}.` }),
);
const cookie = `${plain("cm-ending", { page: 3 })}; ${plain("cm-around", { page: 3 })}`;
const namesIn = ({ headers }) => setCookies(headers).map((line) => line.split("=")[0]);

test.for([
  [302, 1],
  [399, 1],
  [400, 2],
  [401, 1],
  [500, 2],
])("a loader that throws a %i on the remembered view runs %i time(s)", async ([status, runs]) => {
  const handler = vi.fn(() => Promise.reject(new Response(null, { status })));
  await createVisitor().visit(list.wrap(handler), "/", { headers: { cookie } });
  expect(handler).toHaveBeenCalledTimes(runs);
});

test("a failed action runs once", async () => {
  const handler = vi.fn(() => Promise.reject(new Response(null, { status: 500 })));
  await createVisitor().visit(list.wrap(handler), "/", { form: {}, headers: { cookie } });
  expect(handler).toHaveBeenCalledOnce();
});

test("the log of a second run names the states and the status, and not the response's cookie", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  const gone = new Response(null, { status: 410, headers: { "Set-Cookie": "auth=secret" } });
  const loader = other.wrap(
    list.wrap((_args, { state }) => (state.page > 1 ? Promise.reject(gone) : {})),
  );
  await createVisitor().visit(loader, "/", { headers: { cookie } });
  expect(log.mock.calls).toEqual([
    [expect.stringContaining('"ending" and "around"'), "Its status was 410."],
  ]);
});

test("an error reaches the framework as it is, whatever members it has", async () => {
  const error = { status: 302, headers: { Location: "/" } };
  const loader = list.wrap(() => Promise.reject(error));
  await expect(loader({ request: request("/?ending.page=2") })).rejects.toBe(error);
});

test("a view whose handler has shown it is stored, although the outer handler redirects to the page", async () => {
  const inner = list.wrap(() => ({}));
  const loader = other.wrap(async (args, view) => {
    await inner(args, view);
    return new Response(null, { status: 302, headers: { Location: "/page?tidy" } });
  });
  expect(namesIn(await createVisitor().visit(loader, "/page?ending.page=2"))).toEqual([
    "cm-ending",
  ]);
});

test("a state that is wrapped twice sends one line", async () => {
  for (const loader of [
    list.wrap(list.wrap(() => ({}))),
    list.wrap(other.wrap(list.wrap(() => ({})))),
  ])
    expect(namesIn(await createVisitor().visit(loader, "/?ending.page=2"))).toEqual(["cm-ending"]);
});

test("a response for several views keeps the app's status and headers", async () => {
  const [first, second] = [await list.load(request()), await other.load(request())];
  const { init } = await first.data({}, { status: 201, headers: { "X-Own": "1" }, with: [second] });
  expect([init.status, init.headers.get("X-Own"), "with" in init]).toEqual([201, "1", false]);
});
