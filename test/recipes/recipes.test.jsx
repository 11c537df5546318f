// @jsxRuntime automatic
import { cleanup, fireEvent, screen, waitFor } from "@testing-library/react";
import { Profiler } from "react";
import { createVisitor } from "remix-cookie-state/testing";
import { afterEach, expect, test, vi } from "vitest";
import { calls } from "./db.server";
import { toDays } from "./period";
import * as regional from "./regional.server";
import * as archive from "./routes/archive";
import { clientLoader } from "./routes/cached-orders";
import * as catalogue from "./routes/catalogue";
import * as myOrders from "./routes/my-orders";
import * as orders from "./routes/orders";
import * as products from "./routes/products";
import * as sidebar from "./routes/sidebar";
import * as tickets from "./routes/tickets";
import * as views from "./routes/views";
import { Rows, Search } from "./Search";
import { show } from "./show";
import { orderList } from "./state/orders.server";
import { period } from "./state/reports.server";
import { ledger } from "./state/tenants.server";
import { Link, useCookieState } from "./stub";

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

test("a table beside a search box renders for no letter", async () => {
  const onRender = vi.fn();
  const Page = () => (
    <>
      <Search />
      <Profiler id="rows" onRender={onRender}>
        <Rows ids={["7"]} />
      </Profiler>
    </>
  );
  await show("/orders", [list(Page)]);
  onRender.mockClear();
  for (const value of ["t", "tea"])
    fireEvent.change(screen.getByRole("searchbox"), { target: { value } });
  expect(onRender).not.toHaveBeenCalled();
  await waitFor(() => expect(screen.getByText("7").getAttribute("href")).toBe("/orders/7?q=tea"));
});

test("a bulk action gets the view on screen, and not its form's fields", async () => {
  await show("/orders?q=tea&unpaid=true", [list(archive.ArchiveAll)]);
  const address = document.querySelector("form").getAttribute("action");
  const response = await visit(archive.action, address, { form: { all: "", q: "other" } });
  await visit(archive.action, address, { form: { id: [1, 2] } });
  expect(calls).toEqual([
    ["archive", { ...orderList.defaults, q: "tea", unpaid: true }],
    ["archive", { ids: ["1", "2"] }],
  ]);
  expect([...response.headers]).toEqual([
    ["cache-control", "private, no-cache"],
    ["location", "/orders"],
    ["vary", "Cookie"],
  ]);
});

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
  const cookie = (await orderList.toCookie({ q: "tea", page: 2, hidden: ["total"] })).split(";")[0];
  const loader = () => sidebar.loader(argsFor("/", { headers: { cookie } }));
  await show("/", [{ path: "/", loader, Component: sidebar.default }]);
  expect(screen.getByText(/^Orders/).textContent).toBe("Orders (1)");
  expect(screen.getByText("Unpaid").getAttribute("href")).toBe("/orders?unpaid=true");
});

test("a view is saved without its page, and needs a name", async () => {
  expect((await visit(views.action, "/views?q=tea", { form: { name: " " } })).status).toBe(400);
  await visit(views.action, "/views?q=tea&page=3&hidden=total", { form: { name: "Tea" } });
  expect(calls).toEqual([["saveView", { name: "Tea", link: "/orders?q=tea" }]]);
});

test("the account's default view is where a new device starts", async () => {
  expect((await visit(myOrders.loader, "/orders")).data.sort).toBe("date");
  await visit(myOrders.action, "/orders?sort=total&page=2", { form: {} });
  expect((await visit(myOrders.loader, "/orders")).data.sort).toBe("total");
  expect((await visit(myOrders.loader, "/orders?sort=date")).data.sort).toBe("date");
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

test("the list of Getting started has its parent in its link", async () => {
  const { data } = await visit(regional.loader, "/?page=3");
  expect(data).toEqual({ area: "Europe", firstPage: "?area=Europe&page=1" });
});

test("each of two lists keeps the other's view", async () => {
  function Component() {
    return <Link to={useCookieState("open").link({ page: 2 })}>Next</Link>;
  }
  await show("/?closed.page=4", [{ path: "/", loader: tickets.loader, Component }]);
  expect(screen.getByText("Next").getAttribute("href")).toBe("/?closed.page=4&open.page=2");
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

test("each tenant has its own memory", async () => {
  const [visitor, loader] = [createVisitor(), ledger.wrap((_args, view) => view.state)];
  const pageOf = async (tenant, query = "") =>
    (await visitor.visit(loader, `/${tenant}${query}`, { params: { tenant } })).data.page;
  await pageOf("north", "?page=3");
  expect([await pageOf("north"), await pageOf("south")]).toEqual([3, 1]);
});

test("a public page sets no cookie, and stays public", async () => {
  const load = (path) => catalogue.loader(argsFor(path, { headers: { cookie: "a=b" } }));
  const { data, init } = await load("/catalogue?page=2&utm_source=x");
  expect([...init.headers]).toEqual([["cache-control", "public, s-maxage=300"]]);
  expect(data.canonical).toBe("https://shop.example/catalogue?page=2");
  expect((await load("/catalogue?page=1")).data.canonical).toBe("https://shop.example/catalogue");
});

test("the clientLoader keeps the state, and caches no bare address", async () => {
  const serverLoader = vi.fn(() => orders.loader(argsFor("/orders")));
  const load = (path) => clientLoader({ ...argsFor(path), serverLoader });
  for (const path of ["/orders", "/orders", "/orders?page=2"]) await load(path);
  expect(await load("/orders?page=2")).toHaveProperty(["cookieState:orders"]);
  expect(serverLoader).toHaveBeenCalledTimes(3);
});
