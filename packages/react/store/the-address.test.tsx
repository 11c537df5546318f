// @vitest-environment jsdom
import { act, waitFor } from "@testing-library/react";
import { redirect } from "react-router";
import { afterEach, expect, test, vi } from "vitest";
import { navigateTo } from "../router/navigate.js";
import { openElsewhere, reset, start } from "../testing/app.js";

afterEach(() => {
  reset();
  vi.restoreAllMocks();
});

test("a restored view reaches the router without a loader, and the hook never writes to `history`", async () => {
  vi.spyOn(globalThis, "scrollTo").mockImplementation(() => {});
  const writes = ["pushState", "replaceState"].map((name) => vi.spyOn(history, name).mock.calls);
  await openElsewhere("/?q=tea");
  const app = await start("/?own=1#top");
  await app.reaches("?own=1&q=tea");
  act(() => app.hook.set({ tab: "b" }));
  await app.reaches("?own=1&q=tea&tab=b");
  expect([app.router.state.location.hash, app.loads, writes]).toEqual(["#top", [], [[], []]]);
});

test("if the loader runs for a quiet navigation after all, the view is the same", async () => {
  await openElsewhere("/?q=tea");
  const app = await start("/", {
    onRouter({ state }) {
      for (const { route } of state.matches)
        Object.defineProperty(route, "shouldRevalidate", { get: () => () => true, set() {} });
    },
  });
  await app.reaches("?q=tea");
  act(() => app.hook.set({ tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  expect(app.loads).toEqual(["?q=tea", "?q=tea&tab=b"]);
  expect(app.hook.state).toMatchObject({ q: "tea", tab: "b" });
});

test("React subscribes to the router before the hook does", async () => {
  // From version 7.17 to 8.4, only the first subscriber hears of a loader that has ended before the commit.
  let calls = [];
  const app = await start("/?q=tea", {
    onRouter(router) {
      calls = vi.spyOn(router, "subscribe").mock.calls;
    },
  });
  const [[first], ...others] = calls;
  const state = { ...app.router.state, errors: { 0: new Error("Only React would show this.") } };
  act(() => first(state, { deletedFetchers: [] }));
  expect([app.container.textContent, others.length]).toEqual(["failed", 1]);
});

test.for([
  [{ sort: "size" }, {}, "REPLACE"],
  [{ sort: "size", q: "a" }, {}, "PUSH"],
  [{ sort: "size" }, { replace: false }, "PUSH"],
])("%j with %j makes a %s, whatever it resets", async ([patch, options, action]) => {
  const app = await start("/?page=3");
  act(() => app.hook.set(patch, options));
  await waitFor(() => expect(app.router.state.location.search).toContain("size"));
  expect(app.router.state.historyAction).toBe(action);
});

test("a change that is taken back before it has left makes no navigation", async () => {
  const app = await start("/?q=tea");
  act(() => app.hook.set({ q: "teas" }, { debounce: 1e6 }));
  act(() => app.hook.set({ q: "tea", tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  expect(app.loads).toEqual([]);
});

test("a shallow value stays where the address is silent and the loader is skipped", async () => {
  const app = await start("/?q=tea", { route: { shouldRevalidate: () => false } });
  act(() => app.hook.set({ tab: "b" }));
  await app.reaches("?q=tea&tab=b");
  await act(() => app.router.navigate("/row"));
  await app.reaches("?q=tea&tab=b");
  expect([app.router.state.location.pathname, app.hook.state.tab]).toEqual(["/row", "b"]);
});

test("a text that waits follows a link for which the router skips the loader", async () => {
  const shouldRevalidate = ({ currentUrl, nextUrl }) => currentUrl.pathname === nextUrl.pathname;
  const app = await start("/?q=tea", { route: { shouldRevalidate } });
  act(() => app.hook.set({ q: "milk" }, { debounce: 1e6 }));
  await act(() => app.router.navigate("/row"));
  await app.reaches("?q=milk");
  expect([app.router.state.location.pathname, app.loads]).toEqual(["/row", ["?q=milk"]]);
});

test("a bare address is pinned each time that an action redirects to it", async () => {
  await openElsewhere("/?q=tea");
  const app = await start("/");
  app.action = () => redirect("/");
  for (const runs of [1, 2]) {
    await app.reaches("?q=tea");
    const submission = { formMethod: "post", formData: new FormData() };
    await act(async () => app.router.fetch("deleter", "0", "/", submission));
    await waitFor(() => expect(app.loads).toHaveLength(runs));
  }
  await app.reaches("?q=tea");
});

test("a pin waits until an action's answer has left the screen", async () => {
  const app = await start("/?q=tea");
  app.action = () => "saved";
  await act(() => app.router.navigate("/", { formMethod: "post", formData: new FormData() }));
  act(() => app.hook.set({ theme: "dark" }));
  await waitFor(() => expect(document.cookie).toContain("theme=dark"));
  expect(app.router.state).toMatchObject({ actionData: { 0: "saved" }, location: { search: "" } });
  expect(app.hook.state.q).toBe("tea");
});

test.for(["mask", "unstable_mask"])("a location's `%s` goes with each navigation", async (name) => {
  const mask = { pathname: "/pretty", search: "", hash: "" };
  const { router } = await start("/?q=tea");
  const navigate = vi.spyOn(router, "navigate");
  const location = { ...router.state.location, [name]: mask };
  await act(() => navigateTo(router, "?q=milk", { replace: true }, location));
  expect(navigate).toHaveBeenCalledWith("?q=milk", expect.objectContaining({ [name]: mask }));
});
