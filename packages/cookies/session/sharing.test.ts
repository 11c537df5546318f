import { setImmediate } from "node:timers/promises";
import { defer, redirect } from "@remix-run/node";
import { afterEach, describe, expect, test, vi } from "vitest";
import { pairOf, post, request, SECRET, setCookies } from "../../../test/browser.js";
import { defineSession } from "../public.js";

afterEach(() => vi.restoreAllMocks());

const auth = defineSession("auth", { secrets: [SECRET] });
const dataOf = async (answer) =>
  (await auth.load(request("/", setCookies(answer.headers).map(pairOf).join("; ")))).data;
/** Makes the arguments that a framework gives each loader of one request. */
function httpRequest(make = () => request()) {
  const shared = { params: {}, context: new Map() };
  return (own = make) => ({ ...shared, request: own() });
}
const writing = (data, before = () => {}) =>
  auth.wrap(async (_args, session) => {
    await before();
    Object.assign(session.data, data);
    return null;
  });

describe("one request", () => {
  test("gives each loader's answer the changes of all", async () => {
    const args = httpRequest();
    const answers = await Promise.all([
      writing({ a: 1 })(args()),
      writing({ b: 2 }, setImmediate)(args()),
    ]);
    expect(await dataOf(answers[0])).toEqual({ a: 1, b: 2 });
    expect(setCookies(answers[0].headers)).toEqual(setCookies(answers[1].headers));
  });

  test("puts a later change on a redirect that has left already", async () => {
    const args = httpRequest();
    const [thrown] = await Promise.all([
      auth
        .wrap(() => Promise.reject(redirect("/next")))(args())
        .catch((answer) => answer),
      writing({ b: 2 }, setImmediate)(args()),
    ]);
    expect([thrown.status, await dataOf(thrown)]).toEqual([302, { b: 2 }]);
  });

  test("hands an action's session to the loaders after it", async () => {
    const sent = post("/", "a=1");
    const args = httpRequest(() => new Request(sent.url, { headers: sent.headers }));
    const action = await writing({ user: "ada" })(args(() => sent));
    await writing({ seen: 1 })(args());
    expect(await dataOf(action)).toEqual({ user: "ada", seen: 1 });
  });

  test("shares with load(args), early or late", async () => {
    const args = httpRequest();
    const late = setImmediate().then(() => auth.load(args()));
    const early = auth.load(args());
    const own = await auth.wrap((_args, session) => late.then(() => session))(args());
    expect(await early).toBe(own);
    expect(await late).toBe(own);
  });

  test("does not deadlock where a loader waits for another, or hold back deferred data", async () => {
    const args = httpRequest();
    const inner = auth.wrap(() => defer({ never: new Promise(() => {}) }));
    const outer = writing({ a: 1 }, () => inner(args()));
    expect(await dataOf(await outer(args()))).toEqual({ a: 1 });
  });

  test("behind the middleware saves load(args), and warns of load(request)", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const args = httpRequest();
    const answer = await auth.middleware(args(), async () => {
      (await auth.load(args())).data.a = 1;
      expect(await writing({ b: 2 })(args())).toBe(null);
      (await auth.load(request())).data.lost = true;
      return new Response();
    });
    expect(await dataOf(answer)).toEqual({ a: 1, b: 2 });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("load(args)")]]);
  });
});

describe("with constant params and context, first-time visitors never share", () => {
  const visitors = [...Array(200).keys()];
  const claim = async ({ visitor }, session) => {
    session.data.visitor ??= visitor;
    for (let turn = 0; turn < visitor % 5; turn++) await setImmediate();
    return new Response(`${session.data.visitor}`);
  };
  const handlers = [auth.wrap(claim), auth.wrap(claim)];

  test.for([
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
  ])("interleaved, through %s", async ([, handle]) => {
    const args = httpRequest();
    const seen = visitors.map(async (visitor) => (await handle({ ...args(), visitor })).json());
    expect(await Promise.all(seen)).toEqual(visitors);
  });

  test.for([() => request(), () => post("/", "a=1"), () => request("/", "", { method: "POST" })])(
    "one after the other (%#)",
    async (first) => {
      const args = httpRequest();
      await writing({ user: "ada" })(args(first));
      expect((await auth.load(args())).data).toEqual({});
    },
  );
});
