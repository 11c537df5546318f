import { afterEach, expect, test, vi } from "vitest";
import { pairOf, plain, request, setCookies } from "../../../test/browser.js";
import { createVisitor } from "../../visitor/index.js";
import { definePair } from "../testing/period.js";

afterEach(() => vi.restoreAllMocks());

const PUBLIC = { "Cache-Control": "public, max-age=60" };
const redirectTo = (Location) => () => new Response(null, { status: 302, headers: { Location } });

test.for([1400, 800])(
  "a layout and its page store a parent of %i letters in one whole line",
  async (letters) => {
    const { period, orders } = definePair();
    const region = "r".repeat(letters);
    const loaders = (args) =>
      Promise.all([period, orders].map((state) => state.wrap(() => ({}))(args)));
    const { headers } = await createVisitor().visit(loaders, `/?region=${region}`);
    expect(setCookies(headers).map(pairOf)).toEqual([plain("cm-period", { region })]);
  },
);

test.for([
  ["/list?days=7", null, "redirect", "/list?days=7&q=tea"],
  ["/list", "north", "render", "/list?q=tea"],
  ["/list", "north", "redirect", "/list?q=tea&days=30"],
])(
  "an action that returns to %s, under a parent with the scope %s and %s, goes to %s",
  async ([to, scope, restore, target]) => {
    const { orders } = definePair(
      { restore, perRequest: () => ({ scope }) },
      { restore: "redirect" },
    );
    const options = { form: {}, headers: { referer: "http://localhost/list?days=30&q=tea" } };
    const { headers } = await createVisitor().visit(orders.wrap(redirectTo(to)), "/list", options);
    expect(headers.get("Location")).toBe(target);
  },
);

test("an action's response is private if only the parent is remembered", async () => {
  const { orders } = definePair();
  const post = (result, cookie) =>
    orders.wrap(() => result)({ request: request("/list", cookie, { method: "POST" }) });
  const answer = await post(
    new Response("30 days", { headers: PUBLIC }),
    plain("cm-period", { days: 30 }),
  );
  expect(answer.headers.get("Cache-Control")).toBe("private, max-age=60");
});

test("a response depends on cookies if one of its states has a memory", async () => {
  const forgotten = { key: false };
  const { orders } = definePair({
    fields: { days: forgotten, region: forgotten, chart: forgotten },
  });
  expect((await (await orders.load(request())).headers()).get("Vary")).toBe("Cookie");
});

test("a long redirect keeps its link if one of its states would be cleared without it, and keeps the app's headers", async () => {
  const { orders } = definePair({}, { restore: "redirect" });
  const view = await orders.load(request(`/list?q=${"a".repeat(4000)}`));
  const { headers } = await view.redirect(undefined, { headers: { "Cache-Control": "no-store" } });
  expect([headers.get("Location").length > 4000, headers.get("Cache-Control")]).toEqual([
    true,
    "no-store",
  ]);
});

test("only the state with `debug` logs", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await definePair({ debug: true }).orders.load(request());
  expect(log.mock.calls).toEqual([[expect.stringMatching(/^State "period"/)]]);
});

test("a guess is private, and is handed over as a guess, while its parent is as usual", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const { orders } = definePair();
  const loader = orders.wrap((_args, { state }) =>
    state.q
      ? Promise.reject(new Error())
      : new Response("{}", { headers: { ...PUBLIC, "Content-Type": "application/json" } }),
  );
  const response = await loader({ request: request("/", plain("cm-orders", { q: "gone" })) });
  expect(response.headers.get("Cache-Control")).toBe("private, max-age=60");
  const { "cookieState:orders": own, "cookieState:period": above } = await response.json();
  expect([own.guess, own.pin, own.cookie[0]]).toEqual([true, undefined, "cm-orders"]);
  expect(own.problems).toEqual([{ message: expect.stringContaining("the default one is shown") }]);
  expect([above.cookie[0], above.guess]).toEqual(["cm-period", undefined]);
});

test("a thrown response and a redirect do not gain the hook's data", async () => {
  const { orders } = definePair();
  const answer = (status) =>
    new Response("{}", {
      status,
      headers: { "Content-Type": "application/json", Location: "/away" },
    });
  for (const handler of [() => Promise.reject(answer(404)), () => answer(302)]) {
    const response = await orders
      .wrap(handler)({ request: request("/?q=tea") })
      .catch((thrown) => thrown);
    expect(await response.text()).toBe("{}");
  }
});
