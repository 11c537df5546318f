// @jsxRuntime automatic
import { cleanup, fireEvent, screen, waitFor } from "@testing-library/react";
import { createVisitor } from "remix-cookie-state/testing";
import { afterEach, expect, test, vi } from "vitest";
import { calls } from "./db.server";
import { toDays } from "./period";
import * as catalogue from "./routes/catalogue";
import * as dashboard from "./routes/dashboard";
import * as orders from "./routes/orders";
import * as products from "./routes/products";
import * as sidebar from "./routes/sidebar";
import * as views from "./routes/views";
import * as zones from "./routes/zones";
import { show } from "./show";
import { orderList } from "./state/orders.server";
import { bookingList, period } from "./state/reports.server";

// test/docs.test.ts runs this beside the manual's samples, on each framework.

afterEach(() => {
  cleanup();
  vi.useRealTimers();
  calls.length = 0;
});

const visit = (...given) => createVisitor().visit(...given);
const argsFor = (path, init) => ({
  request: new Request(`http://localhost${path}`, init),
  params: {},
});

const list = (Component) => ({ path: "/orders", loader: orders.loader, Component });

test("a preset is marked once it is on screen, and the count follows", async () => {
  const layout = { loader: sidebar.loader, Component: sidebar.default };
  await show("/orders?q=tea&sort=total&page=2", [{ ...layout, children: [list(orders.default)] }]);
  const preset = screen.getByText("Unpaid");
  expect([screen.getByText(/^Orders/).textContent, preset.getAttribute("aria-current")]).toEqual([
    "Orders (2)",
    "false",
  ]);
  fireEvent.click(preset);
  await screen.findByText("Orders (1)");
  expect(preset.getAttribute("aria-current")).toBe("true");
});

test("on another page, the count comes from the memory", async () => {
  const cookie = (await orderList.toCookie({ q: "tea", page: 2 })).split(";")[0];
  const loader = () => sidebar.loader(argsFor("/", { headers: { cookie } }));
  await show("/", [{ path: "/", loader, Component: sidebar.default }]);
  expect(screen.getByText(/^Orders/).textContent).toBe("Orders (1)");
  expect(screen.getByText("Unpaid").getAttribute("href")).toBe("/orders?unpaid=true");
});

test("a view is saved without its page, and needs a name", async () => {
  expect((await visit(views.action, "/views?q=tea", { form: { name: " " } })).status).toBe(400);
  await visit(views.action, "/views?q=tea&page=3", { form: { name: "Tea" } });
  expect(calls).toEqual([["saveView", { name: "Tea", link: "/orders?q=tea" }]]);
});

test.for([
  ["7d", "UTC", "2026-03-04", "2026-03-10"],
  ["today", "Asia/Tokyo", "2026-03-11", "2026-03-11"],
  ["30d", "America/Los_Angeles", "2026-02-09", "2026-03-10"],
  ["2026-03-09..2026-03-02", "Asia/Tokyo", "2026-03-02", "2026-03-09"],
  ...["", "0d", "..", "2026-02-30..2026-03-01", "2026-03-01.."].map((bad) => [
    bad,
    "UTC",
    "2026-03-04",
    "2026-03-10",
  ]),
])("the period %j in %s is from %s to %s", async ([range, timeZone, from, to]) => {
  const { state } = await period.parse({ params: `range=${range}` });
  expect(toDays(state.range, new Date("2026-03-10T20:00Z"), timeZone)).toEqual({ from, to });
});

test("a dashboard's link has the period and the list's filter, whatever its reader remembers", async () => {
  const { toSuites } = (await visit(dashboard.loader, "/?range=30d")).data;
  const [reader, loader] = [createVisitor(), bookingList.wrap((_args, view) => view.link())];
  await reader.visit(loader, "/reports/bookings?range=today&q=single&page=3");
  expect((await reader.visit(loader, toSuites)).data).toBe("?q=suite&range=30d");
});

test("the list of Getting started has a memory for each user", async () => {
  const visitor = createVisitor();
  async function firstRow(user, path) {
    const headers = { cookie: `${visitor.cookie}; user=${user}` };
    return (await visitor.visit(zones.loader, path, { headers })).data.rows[0];
  }
  await firstRow("ada", "/zones?q=oslo");
  expect([await firstRow("bob", "/zones"), await firstRow("ada", "/zones")]).toEqual([
    "Africa/Abidjan",
    "Europe/Oslo",
  ]);
});

test('its "Clear" button leaves the columns, which are in no link', async () => {
  // The stub sends no cookies by itself.
  const loader = ({ request }) =>
    zones.loader({ request: new Request(request.url, { headers: { cookie: document.cookie } }) });
  await show("/zones?q=europe", [{ path: "/zones", loader, Component: zones.default }]);
  fireEvent.click(screen.getByLabelText("Hide the area"));
  await screen.findByText("Amsterdam");
  expect(screen.getByText("Next").getAttribute("href")).toBe("/zones?page=2&q=europe");
  fireEvent.click(screen.getByText("Clear"));
  await waitFor(() => expect(screen.getAllByRole("listitem")[0].textContent).toBe("Abidjan"));
});

test("a vendor that is gone is dropped, and a cursor is not remembered", async () => {
  const visitor = createVisitor();
  const shownAt = async (path) => (await visitor.visit(products.loader, path)).data.shown;
  expect(await shownAt("/?vendor=acme&after=7")).toEqual({ vendor: "acme", after: "7" });
  expect(await shownAt("/")).toEqual({ vendor: "acme" });

  await visitor.visit(
    products.productList.wrap(() => ({})),
    "/?vendor=gone",
  );
  expect(visitor.cookie).toContain("cm-products=");
  expect([await shownAt("/"), visitor.cookie]).toEqual([{}, ""]);
});

test("a public page sets no cookie, and stays public", async () => {
  const load = (path) => catalogue.loader(argsFor(path, { headers: { cookie: "a=b" } }));
  const { data, init } = await load("/catalogue?page=2&utm_source=x");
  expect([...init.headers]).toEqual([["cache-control", "public, s-maxage=300"]]);
  expect(data.canonical).toBe("https://shop.example/catalogue?page=2");
  expect((await load("/catalogue?page=1")).data.canonical).toBe("https://shop.example/catalogue");
});
