import { Outlet, useLoaderData, useLocation, useNavigate } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { cleanup, render, waitFor } from "@testing-library/react";
import { useEffect } from "react";
import { expect } from "vitest";
import { StateInputs, useCookieState } from "../../remix/index.js";
import { definePair as defineWithOptions } from "../../server/testing/period.js";

let pairs = 0;

/** Each pair has cookies of its own, since the hook of an earlier test may still send a change that has waited. */
export function definePair(ofParent = {}, ofChild = {}) {
  pairs++;
  return defineWithOptions(
    { cookie: { name: `period-${pairs}` }, ...ofParent },
    { cookie: { name: `orders-${pairs}` }, ...ofChild },
  );
}

/** Unmounts the app, and deletes its cookies. */
export function reset() {
  cleanup();
  for (const pair of document.cookie.split("; "))
    Reflect.set(document, "cookie", `${pair}; Max-Age=0; Path=/`);
}

/** Renders a layout with the parent, and pages with the child and without. `app` has the latest hooks. */
export async function start(url, { pair = definePair(), form } = {}) {
  const { period, orders } = pair;
  const app = { loads: [] };
  function Layout() {
    app.period = useCookieState("period");
    app.layoutData = useLoaderData();
    app.navigate = useNavigate();
    app.search = useLocation().search;
    useEffect(() => {
      app.isMounted = true;
    }, []);
    return <Outlet />;
  }
  function Page() {
    app.orders = useCookieState("orders");
    return <form>{form && <StateInputs {...form} />}</form>;
  }
  // The document keeps the cookies, as a browser does for a server.
  const withCookies =
    (loader) =>
    async ({ request }) => {
      const sent = new Request(request.url, { headers: { cookie: document.cookie } });
      const response = await loader({ request: sent, params: {} });
      for (const line of response.headers.getSetCookie())
        Reflect.set(document, "cookie", line.replace("; HttpOnly", ""));
      return response;
    };
  const loader = withCookies(
    orders.wrap(async ({ request }, view) => {
      app.loads.push(new URL(request.url).search);
      app.view = view;
      await app.gate;
      return Response.json({});
    }),
  );
  const children = [
    { path: "/orders", loader, Component: Page },
    { path: "/settings", Component: () => null },
  ];
  const Stub = createRemixStub([
    {
      loader: withCookies(period.wrap((_args, view) => view.json({ days: view.state.days }))),
      Component: Layout,
      children,
    },
  ]);
  render(<Stub initialEntries={[url]} />);
  await waitFor(() => expect(app.isMounted).toBe(true), { interval: 1 });
  app.loads.length = 0;
  return app;
}
