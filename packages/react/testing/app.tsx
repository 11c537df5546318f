import { act, render, waitFor } from "@testing-library/react";
import { createMemoryRouter, Outlet, RouterProvider } from "react-router-dom";
import { expect } from "vitest";
import { z } from "zod";
import { useCookieState } from "../../react-router/index.js";
import { defineState } from "../../server/index.js";

export { reset } from "./layout.js";

const schema = z.object({
  q: z.string().default(""),
  page: z.int().default(1),
  sort: z.string().default("name"),
  tab: z.string().default("a"),
  theme: z.string().default("light"),
});

export const list = defineState("list", schema, {
  links: "short",
  fields: {
    page: { resetOn: ["q", "sort"] },
    sort: { replace: true },
    tab: { shallow: true },
    theme: { share: false, shallow: true },
  },
});

export function readCookie(name) {
  return new Map(document.cookie.split("; ").map((pair) => pair.split(/=(.*)/))).get(name);
}

/** What a bare visit would show. */
export async function remembered(scope = null) {
  return (await list.parse({ cookie: document.cookie }, { scope })).state;
}

/** Another tab opens this address. */
export function openElsewhere(url) {
  return list.loadInBrowser(new Request(`http://localhost${url}`));
}

/**
 * Renders a list on a router in memory, whose loader keeps its cookies in the document. The loader waits for
 * `app.gate`, loads with `app.options`, and fails on the search "fail". The component fails on the value "crash".
 */
export async function start(url, { options, route, onRouter } = {}) {
  const app = { loads: [], options };
  function List() {
    app.hook = useCookieState("list");
    if (Object.values(app.hook.state).includes("crash")) throw new Error("Asked to fail");
    return <Outlet />;
  }
  async function loader({ request }) {
    const { search } = new URL(request.url);
    app.loads.push(search);
    await app.gate;
    if (search.includes("q=fail")) throw new Error("Asked to fail");
    return (await list.loadInBrowser(request, app.options)).loaderData;
  }
  const page = { path: "/", loader, action: () => app.action?.() ?? null, Component: List };
  const routes = [
    { ...page, errorElement: <p>failed</p>, children: [{ path: "row", element: null }], ...route },
    { path: "/away", element: null },
  ];
  app.router = createMemoryRouter(routes, { initialEntries: [url] });
  await waitFor(() => expect(app.router.state.initialized).toBe(true), { interval: 1 });
  onRouter?.(app.router);
  Object.assign(app, render(<RouterProvider router={app.router} />));
  await act(async () => {});
  app.loads.length = 0;
  app.reaches = (search) =>
    waitFor(() => {
      const { location, navigation, revalidation } = app.router.state;
      expect([location.search, navigation.state, revalidation]).toEqual([search, "idle", "idle"]);
    });
  /** Holds the loader back, until the result is called. */
  app.hold = () => {
    let open = () => {};
    app.gate = new Promise((resolve) => {
      open = resolve;
    });
    return () => act(async () => open());
  };
  return app;
}
