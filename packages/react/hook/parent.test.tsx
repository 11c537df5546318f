// @vitest-environment jsdom
import { act, waitFor } from "@testing-library/react";
import { afterEach, expect, test } from "vitest";
import { z } from "zod";
import { defineState } from "../../server/index.js";
import { definePair, reset, start } from "../testing/layout.js";

afterEach(reset);

const CHOSEN = "/orders?city=Turku&days=30&page=3&q=tea&zoom=4";

test.for([
  ["set", (period) => period.set({ days: 90 }), "?city=Turku&days=90&q=tea"],
  ["reset", (period) => period.reset(), "?city=Turku&days=7&q=tea"],
  [
    "field",
    (period) => period.field("region").setText("south"),
    "?days=30&q=tea&region=south&zoom=4",
  ],
])(
  "a parent's %s resets the dependent fields at once, in one navigation",
  async ([, change, search]) => {
    const app = await start(CHOSEN);
    act(() => change(app.period));
    expect([app.orders.state.page, app.orders.pending, app.orders.link()]).toEqual([
      1,
      true,
      search,
    ]);
    await waitFor(() => expect(app.orders.pending).toBe(false));
    expect(app.loads).toEqual([search]);
  },
);

test("a child is pending while its parent's change is, also if nothing is reset", async () => {
  const app = await start("/orders");
  act(() => app.period.set({ days: 90 }));
  expect(app.orders.pending).toBe(true);
});

test("a set that changes no value of the parent resets nothing, and a later set of the child wins", async () => {
  const app = await start(CHOSEN);
  act(() => app.period.set({ days: 30 }));
  expect([app.orders.state.page, app.orders.pending]).toEqual([3, false]);
  act(() => {
    app.period.set({ days: 90 });
    app.orders.set({ page: 3 });
  });
  await waitFor(() => expect(app.loads).toEqual(["?city=Turku&days=90&page=3&q=tea"]));
});

test("a page that arrives while the parent's change waits is reset too", async () => {
  const app = await start("/settings?days=30");
  let open = () => {};
  app.gate = new Promise((resolve) => {
    open = resolve;
  });
  act(() => void app.navigate(CHOSEN));
  await waitFor(() => expect(app.loads).toHaveLength(1));
  act(() => app.period.set({ days: 90 }));
  open();
  await waitFor(() => expect(app.search).toBe("?city=Turku&days=90&q=tea"));
});

test("a layout and its page agree on a parent that has changed unseen", async () => {
  const pair = definePair();
  const app = await start("/settings", { pair });
  await waitFor(() => expect(app.search).toBe("?days=7"));
  Reflect.set(
    document,
    "cookie",
    (await pair.period.toCookie({ days: 90 })).replace("; HttpOnly", ""),
  );
  await act(async () => app.navigate("/orders"));
  await waitFor(() => expect([app.layoutData.days, app.period.pending]).toEqual([90, false]));
  expect([app.view.parent.state.days, app.loads]).toEqual([90, [""]]);
});

test("a shallow change is noted in the inbox", async () => {
  const pair = definePair();
  const app = await start(CHOSEN, { pair });
  const zoomUnder = async (params) =>
    (await pair.orders.parse({ cookie: document.cookie, params })).state.zoom;
  act(() => app.orders.set({ zoom: 5 }));
  await waitFor(() => expect(document.cookie).toContain("zoom=5"));
  expect([await zoomUnder("days=30"), await zoomUnder("days=90")]).toEqual([5, 1]);

  // The child's view ends as it began, but under another parent.
  act(() => {
    app.period.set({ chart: "pie" });
    app.orders.set({ zoom: 5 });
  });
  await waitFor(() => expect(document.cookie).toContain("chart=pie"));
  expect([await zoomUnder(""), await zoomUnder("days=30"), app.loads]).toEqual([5, 1, []]);
});

test("a personal field that depends on the parent is noted too", async () => {
  const zoom = { share: false, shallow: true, resetOn: ["period.days"] };
  const pair = definePair({}, { fields: { zoom } });
  const app = await start("/orders?days=30&zoom=4", { pair });
  act(() => app.orders.set({ zoom: 5 }));
  await waitFor(() => expect(document.cookie).toContain("zoom=5"));
  const zoomUnder = async (params) =>
    (await pair.orders.parse({ cookie: document.cookie, params })).state.zoom;
  expect([await zoomUnder("days=30"), await zoomUnder("days=90")]).toEqual([5, 1]);
  expect(app.period.link({ days: 90 })).toBe("?days=90&q=&zoom=1");
});

test("a parent's shallow value outlasts the page that has loaded it", async () => {
  const app = await start("/settings");
  act(() => app.period.set({ chart: "pie" }));
  await waitFor(() => expect(app.search).toBe("?chart=pie"));
  await act(async () => app.navigate("/orders"));
  await waitFor(() => expect(app.view?.parent.state.chart).toBe("pie"));
  await waitFor(() => expect(app.orders).toBeDefined());
  await act(async () => app.navigate("/settings"));
  expect(app.period.state.chart).toBe("pie");
});

test("a child's links have its parent on any path, and a parent's have the child only on this page", async () => {
  const app = await start(`${CHOSEN}&own=1`);
  expect(app.orders.link({ q: "" }, "/all.csv")).toBe("/all.csv?city=Turku&days=30&zoom=4");
  expect(app.period.link({ days: 90 })).toBe("?city=Turku&days=90&own=1&q=tea");
  expect(app.period.link({}, "/invoices")).toBe("/invoices?days=30");
});

test("`link` and `set` write a parent that is not pinned", async () => {
  const app = await start("/orders", { pair: definePair({ pin: false }) });
  expect(app.orders.link({ page: 2 })).toBe("?days=7&page=2");
  act(() => app.orders.set({ page: 2 }));
  await waitFor(() => expect(app.loads).toEqual(["?days=7&page=2"]));
});

test.for([
  ["?city=Turku&q=tea&zoom=4", true],
  ["?city=Turku&q=tea&zoom=4&days=30", true],
  ["?city=Turku&q=tea&zoom=4&page=3", true],
  ["?city=Turku&q=tea&zoom=4&page=2", false],
  ["?city=Turku&q=tea&zoom=4&days=7", false],
  ["?city=Turku&q=tea&zoom=4&region=all", false],
  ["?q=tea&zoom=4", false],
])("shows(%j) is %s", async ([link, isShown]) => {
  const { orders } = await start(CHOSEN);
  expect([orders.shows(link), orders.chosen]).toEqual([isShown, ["q", "city", "zoom"]]);
});

test("the marker of a parent's default view is a parameter of it", async () => {
  const period = defineState("period", z.object({ teams: z.array(z.string()).default([]) }), {
    restore: "redirect",
  });
  const orders = defineState("orders", z.object({ page: z.int().default(1) }), { parent: period });
  const app = await start("/orders?teams=a", { pair: { period, orders } });
  expect(["?page=1", "?page=1&_default=period"].map(app.orders.shows)).toEqual([true, false]);
});

test.for([
  [{ name: "orders", except: ["q"] }, "city=Turku&page=1&zoom=4&days=30&region=all&chart=bars"],
  [
    { name: "orders", except: ["q", "period.days"] },
    "city=Turku&page=1&zoom=1&region=all&chart=bars",
  ],
  [{ name: "period", except: ["region"] }, "days=30&chart=bars&q=tea&city=&page=1&zoom=4"],
])("StateInputs with %j has both states", async ([form, sent]) => {
  await start(CHOSEN, { form });
  const inputs = [...document.querySelectorAll("input")];
  expect(inputs.map(({ name, value }) => `${name}=${value}`).join("&")).toBe(sent);
});
