// @jsxRuntime automatic
import { act, cleanup, fireEvent, screen, waitFor } from "@testing-library/react";
import { defineState } from "remix-cookie-state";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { Rows } from "./EndlessRows";
import { Filters } from "./Filters";
import { show } from "./show";
import { orderList } from "./state/orders.server";
import {
  Form,
  Link,
  Outlet,
  useCookieState,
  useLoaderData,
  useLocation,
  useNavigate,
} from "./stub";

// The recipes for forms and other controls. test/docs.test.ts runs this on each framework.

afterEach(() => {
  cleanup();
  vi.unstubAllGlobals();
});

const loader = orderList.wrap(() => ({}));

test("a GET form keeps the focus when it is sent, and its reset button clears the state", async () => {
  const Component = () => (
    <>
      <Filters />
      <output>{useLocation().search}</output>
    </>
  );
  await show("/?unpaid=true&sort=total&page=2", [{ path: "/", loader, Component }]);
  const [search, address] = [screen.getByRole("searchbox"), screen.getByRole("status")];
  search.focus();
  fireEvent.change(search, { target: { value: "tea" } });
  fireEvent.submit(search.form);
  await waitFor(() => expect(address.textContent).toMatch(/q=tea/));
  expect(address.textContent).not.toMatch(/page=2/);
  expect(document.activeElement).toBe(search);

  fireEvent.click(screen.getByText("Clear"));
  await waitFor(() => expect(address.textContent).toBe("?sort=total"));
  expect([search.value, screen.getByRole("checkbox").checked]).toEqual(["", false]);
});

test.for([
  ["list", "/orders/7", "."],
  ["index", "/orders", ".?index"],
])("a form of the %s route at %s posts the view to its own action", async ([own, path, base]) => {
  const posts = [];
  const routeOf = (id) => ({
    action: orderList.wrap((_args, view) => posts.push([id, view.state.q])),
    Component: () => (
      <>
        <Form method="post" action={useCookieState("orders").link({}, base)}>
          <button type="submit">{id}</button>
        </Form>
        <Outlet />
      </>
    ),
  });
  const children = [
    { index: true, ...routeOf("index") },
    { path: ":id", ...routeOf("detail") },
  ];
  await show(`${path}?q=tea`, [{ path: "/orders", loader, ...routeOf("list"), children }]);
  fireEvent.click(screen.getByText(own));
  await waitFor(() => expect(posts).toEqual([[own, "tea"]]));
});

test("Back does not open a dialog that was closed with replace", async () => {
  const page = defineState("page", z.object({ open: z.string().optional() }), {
    restore: "redirect",
    fields: { open: { key: false, shallow: true } },
  });
  const shown = {};
  function Component() {
    Object.assign(shown, useLocation(), useCookieState("page"), { navigate: useNavigate() });
    return <Link to="/">{shown.state.open ?? "closed"}</Link>;
  }
  await show("/", [{ path: "/", loader: page.wrap(() => ({})), Component }]);
  const first = shown.key;
  act(() => shown.set({ open: "7" }));
  await waitFor(() => expect(shown.search).toBe("?open=7"));
  act(() => shown.set({ open: undefined }, { replace: true }));
  await waitFor(() => expect(shown.search).not.toBe("?open=7"));
  await act(async () => shown.navigate(-1));
  await waitFor(() => expect(shown.key).toBe(first));
  expect(screen.getByRole("link").textContent).toBe("closed");
});

test("endless scrolling loads each batch under the filters, and the view stays on page 1", async () => {
  // jsdom has no layout, so the end of the list is in view at once.
  vi.stubGlobal(
    "IntersectionObserver",
    class {
      constructor(report) {
        this.observe = () => report([{ isIntersecting: true }]);
      }
      disconnect() {}
    },
  );
  const batches = orderList.wrap((_args, { state: { q, page } }) => ({
    rows: [`${q} ${page}`],
    next: page < 3 ? page + 1 : undefined,
  }));
  const Component = () => (
    <ul aria-label={`Page ${useCookieState("orders").state.page}`}>
      <Rows {...useLoaderData()} />
    </ul>
  );
  await show("/orders?q=tea", [{ path: "/orders", loader: batches, Component }]);
  await waitFor(() => expect(screen.getByLabelText("Page 1").textContent).toBe("tea 1tea 2tea 3"));
});
