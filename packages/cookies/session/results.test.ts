import { expect, test, vi } from "vitest";
import { request } from "../../../test/browser.js";
import { createGate } from "../../../test/gate.js";
import { createVisitor } from "../../visitor/index.js";
import { define, signIn } from "../testing/sessions.js";

// What a session's wrap gives to whoever has called it.

const auth = define();
const argsWith = (params = {}) => ({ request: request(), params });

test.for([200, 302, 404])(
  "a %i is the very same response if there is nothing to add",
  async (status) => {
    const own = new Response(null, { status });
    expect(await auth.wrap(() => own)({ request: request() })).toBe(own);
  },
);

test("so is a 200 beside a loader that is still running", async () => {
  const [own, params, ended] = [new Response(), {}, createGate()];
  const other = auth.wrap(() => ended.opened)(argsWith(params));
  expect(await auth.wrap(() => own)(argsWith(params))).toBe(own);
  ended.open();
  await other;
});

test("after `load` has ended, the next first-time visitor with the same `params` has a session of their own", async () => {
  const params = {};
  const first = auth.wrap(async (args) => signIn(await auth.load(args)) ?? null);
  await first(argsWith(params));
  expect(await auth.wrap((_args, { data }) => ({ ...data }))(argsWith(params))).toEqual({});
});

test("a session can be spread, and its members destructured", async () => {
  const session = await auth.load(request());
  signIn(session);
  expect({ ...session }.data).toEqual({ user: "ada" });
});

test("load inside a wrap gives that handler's session, with the arguments or only their request", async () => {
  const loader = auth.wrap(async (args, session) =>
    [await auth.load(args), await auth.load(args.request)].map((own) => own === session),
  );
  expect((await createVisitor().visit(loader, "/")).data).toEqual([true, true]);
});

test.for([
  ["is read", (session) => session.data.user, "private, max-age=60"],
  ["is asked for a message", (session) => session.take("a"), "private, max-age=60"],
  ["is written", (session) => session.flash("a", 1), "private, max-age=60"],
  ["is not used", () => {}, "public, max-age=60"],
])(
  "a public response is private unless nothing is personal: a new session %s",
  async ([, work, cacheControl]) => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const own = new Response(null, { headers: { "Cache-Control": "public, max-age=60" } });
    const result = await auth.wrap((_request, session) => [work(session), own][1])(request());
    expect([result.headers.get("Cache-Control"), result === own]).toEqual([
      cacheControl,
      cacheControl.startsWith("public"),
    ]);
    vi.restoreAllMocks();
  },
);

test.for([
  [signIn, {}, "private, no-cache"],
  [signIn, { "Cache-Control": "no-store" }, "no-store"],
  [(session) => session.data.user, {}, "private, no-cache"],
  [() => {}, {}, null],
])(
  "without a boundary, headers() are private if the session was used (%#)",
  async ([work, own, cacheControl]) => {
    const session = await auth.load(request());
    work(session);
    expect((await session.headers(own)).get("Cache-Control")).toBe(cacheControl);
  },
);
