import { createMemoryRouter } from "react-router";
import { afterEach, describe, expect, test, vi } from "vitest";
import { navigateQuietly } from "../../packages/react/router/navigate.js";
import { routers } from "../hosts/routers.js";

// A quiet navigation relies on what no router documents. These tests fail if a version changes that. The browser
// flows hold the same in the frameworks' own builds.

afterEach(() => vi.unstubAllGlobals());

const versions = [
  { name: "Remix 2.8", runtime: { createMemoryRouter } },
  ...routers.filter(({ future }) => !future),
];

describe.for(versions)("$name", ({ runtime }) => {
  /** A layout that insists on loading, above a page that has no opinion. */
  async function start() {
    const runs = [];
    const loader = (name) => () => runs.push(name);
    const insists = () => true;
    const page = { path: "/page", loader: loader("page"), action: () => null };
    const layout = { loader: loader("layout"), shouldRevalidate: insists, children: [page] };
    const router = runtime.createMemoryRouter([layout], { initialEntries: ["/page"] });
    await vi.waitFor(() => expect(router.state.initialized).toBe(true));
    runs.length = 0;
    return { router, runs };
  }

  test("it runs no loader, and the next navigation runs them all", async () => {
    const { router, runs } = await start();
    await navigateQuietly(router, "?tab=b", {});
    expect([router.state.location.search, runs]).toEqual(["?tab=b", []]);
    await router.navigate("?tab=b");
    expect(runs).toEqual(["layout", "page"]);
  });

  test("it passes a blocker, which stops the next navigation again", async () => {
    const { router, runs } = await start();
    router.getBlocker("draft", () => true);
    await navigateQuietly(router, "?tab=b", {});
    expect([router.state.location.search, runs]).toEqual(["?tab=b", []]);
    expect(router.state.blockers.get("draft").state).toBe("unblocked");
    await router.navigate("?tab=c");
    expect(router.state.blockers.get("draft").state).toBe("blocked");
  });

  test("it leaves the prompt for another navigation open", async () => {
    const { router } = await start();
    router.getBlocker("draft", () => true);
    await Promise.all([navigateQuietly(router, "?tab=b", {}), router.navigate("/away?tab=b")]);
    expect(router.state.location.pathname).toBe("/page");
    expect(router.state.blockers.get("draft").state).toBe("blocked");
  });

  test("two that overlap leave the routes as they were", async () => {
    const { router, runs } = await start();
    await Promise.all(["?tab=b", "?tab=c"].map((to) => navigateQuietly(router, to, {})));
    runs.length = 0;
    await router.navigate("?tab=b");
    expect(runs).toEqual(["layout", "page"]);
  });

  test.for([
    ["a link", (router) => router.navigate("?tab=c")],
    ["a reload", (router) => router.revalidate()],
    [
      "a form",
      (router) => router.navigate("?tab=b", { formMethod: "post", formData: new FormData() }),
    ],
  ])("%s in the same moment runs the loaders", async ([, interrupt]) => {
    const { router, runs } = await start();
    await Promise.all([navigateQuietly(router, "?tab=b", {}), interrupt(router)]);
    await vi.waitFor(() => expect(runs).toEqual(["layout", "page"]));
  });
});

test("the single fetch of React Router 7.0, which asks the route's module, makes no request", async () => {
  const { runtime } = routers.find(({ name }) => name === "React Router 7.0");
  const fetch = vi.fn(() => Promise.reject(new Error("There is no server.")));
  const modules = { page: {} };
  vi.stubGlobal("fetch", fetch);
  vi.stubGlobal("__reactRouterRouteModules", modules);
  const manifest = { routes: { page: { hasLoader: true } } };
  const loader = (_args, fetchOwn) => fetchOwn();
  const router = runtime.createMemoryRouter([{ id: "page", path: "/", loader }], {
    hydrationData: { loaderData: { page: 1 } },
    dataStrategy: runtime.UNSAFE_getSingleFetchDataStrategy(manifest, modules, () => router),
  });
  vi.stubGlobal("window", { location: new URL("http://localhost") });
  await navigateQuietly(router, "?tab=b", {});
  expect([router.state.location.search, fetch.mock.calls, modules]).toEqual([
    "?tab=b",
    [],
    { page: {} },
  ]);
  await router.navigate("?tab=c");
  expect(fetch).toHaveBeenCalledOnce();
});
