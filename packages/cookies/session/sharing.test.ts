import { setImmediate } from "node:timers/promises";
import { defer } from "@remix-run/node";
import { afterEach, describe, expect, test, vi } from "vitest";
import { pairOf, post, request, SECRET, setCookies } from "../../../test/browser.js";
import { defineSession } from "../public.js";

afterEach(() => vi.restoreAllMocks());

const auth = defineSession("auth", { secrets: [SECRET] });
const dataOf = async (answer) =>
  (await auth.load(request("/", setCookies(answer.headers).map(pairOf).join("; ")))).data;
/** A hand-written server that passes every call the same two objects. test/hosts has the frameworks. */
function server(make = () => request()) {
  const shared = { params: {}, context: new Map() };
  return (own = make) => ({ ...shared, request: own() });
}
const writing = (data, before = () => {}) =>
  auth.wrap(async (_args, session) => {
    await before();
    Object.assign(session.data, data);
    return new Response();
  });

test("a wrap that waits for another does not deadlock, or hold back deferred data", async () => {
  const args = server();
  const inner = auth.wrap(() => defer({ never: new Promise(() => {}) }));
  const outer = writing({ a: 1 }, () => inner(args()));
  expect(await dataOf(await outer(args()))).toEqual({ a: 1 });
});

test("a handler that is called twice with one Request has two visits", async () => {
  const count = auth.wrap((_args, { data }) => {
    data.n = (data.n ?? 0) + 1;
    return new Response(`${data.n}`);
  });
  const args = server()();
  for (const _ of [1, 2]) expect(await (await count(args)).text()).toBe("1");
});

describe("with constant params and context, first-time visitors never share", () => {
  const visitors = [...Array(200).keys()];
  const claim = async ({ visitor }, session) => {
    session.data.visitor ??= visitor;
    for (let turn = 0; turn < visitor % 5; turn++) await setImmediate();
    return new Response(`${session.data.visitor}`);
  };
  const handlers = [auth.wrap(claim), auth.wrap(claim)];

  const ways = [
    ["one wrap", (args) => handlers[0](args)],
    [
      "a layout and a child",
      (args) =>
        Promise.all(handlers.map((run) => run({ ...args, request: request() }))).then(
          ([first]) => first,
        ),
    ],
    ["a wrap each", (args) => auth.wrap(claim)(args)],
    ["load", async (args) => claim(args, await auth.load(args))],
    ["a guard and then a wrap", (args) => auth.load(args).then(() => handlers[0](args))],
  ];

  test.for(ways)("interleaved, through %s", async ([way, handle]) => {
    // A few new wraps that start together are what a page's loaders look like.
    for (const crowd of way === "a wrap each" ? [visitors] : [visitors, [0, 1], [0, 1, 2, 3, 4]]) {
      const args = server();
      const seen = crowd.map(async (visitor) => (await handle({ ...args(), visitor })).json());
      expect(await Promise.all(seen)).toEqual(crowd);
    }
  });

  test("nor do those who send the same damaged cookie", async () => {
    const args = server(() => request("/", "auth=e1t.1..AAAA"));
    const seen = [0, 1].map(async (visitor) => (await handlers[0]({ ...args(), visitor })).json());
    expect(await Promise.all(seen)).toEqual([0, 1]);
  });

  test.for([() => request(), () => post("/", "a=1"), () => request("/", "", { method: "POST" })])(
    "one after the other (%#)",
    async (first) => {
      const args = server();
      await writing({ user: "ada" })(args(first));
      expect((await auth.load(args())).data).toEqual({});
    },
  );
});
