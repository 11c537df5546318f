// @vitest-environment jsdom
import { Link, Outlet, useBlocker, useLocation, useRouteError } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { act, cleanup, fireEvent, render, screen, waitFor } from "@testing-library/react";
import { memo, StrictMode, useEffect } from "react";
import { renderToString } from "react-dom/server";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import * as reactRouter from "../../react-router/index.js";
import * as remix from "../../remix/index.js";
import { defineState } from "../../server/index.js";

const list = defineState(
  "list",
  z.object({
    q: z.string().default(""),
    tags: z.array(z.string()).default([]),
    page: z.int().min(1).default(1),
    open: z.boolean().default(false),
    since: z.date().optional(),
    id: z.bigint().default(0n),
    visits: z.int().default(0),
  }),
  {
    links: "short",
    fields: { page: { resetOn: ["q"] }, open: { shallow: true }, visits: { param: false } },
  },
);
const look = defineState("look", z.object({ theme: z.string().default("light") }), {
  fields: { theme: { share: false } },
});

beforeEach(() => history.replaceState(null, "", "/"));
afterEach(() => {
  cleanup();
  vi.restoreAllMocks();
});

// Remix 2 brings React Router 6, so both adapters run on one stub.
describe.for([
  ["remix", remix],
  ["react-router", reactRouter],
])("%s", ([, { useCookieState, StateInputs }]) => {
  /** Renders the list under a root with `look`. `app.hook` is the latest render's result. */
  async function start(url = "/list", { Extra = () => null, state = list } = {}) {
    const app = { loads: [], gate: undefined };
    function List() {
      app.hook = useCookieState();
      app.look = useCookieState("look");
      app.location = useLocation();
      useEffect(() => {
        app.isMounted = true;
      }, []);
      return <Extra />;
    }
    const Stub = createRemixStub([
      {
        loader: async ({ request }) => (await look.load(request)).json(),
        Component: Outlet,
        ErrorBoundary: () => <p role="alert">{useRouteError().message}</p>,
        children: [
          {
            path: "/list",
            Component: List,
            async loader({ request }) {
              app.loads.push(new URL(request.url).search);
              await app.gate;
              const view = await state.load(request);
              if (state === list) view.update({ visits: 3 });
              return view.json();
            },
          },
          {
            path: "/away",
            Component: () => (
              <>
                <p>away</p>
                <Link to="/list">return</Link>
              </>
            ),
          },
        ],
      },
    ]);
    render(<Stub initialEntries={[url]} />, { wrapper: StrictMode });
    await waitFor(() => expect(app.isMounted ?? screen.queryByRole("alert")).toBeTruthy());
    app.loads = app.loads.filter((search) => search !== new URL(url, location).search);
    app.settled = () => waitFor(() => expect(app.hook.pending).toBe(false));
    return app;
  }

  test("the state has real Dates and bigints", async () => {
    const { hook } = await start("/list?since=2026-03-01&id=9007199254740993");
    const rest = { ...list.defaults, visits: 3 };
    expect(hook.state).toEqual({ ...rest, since: new Date("2026-03-01"), id: 9007199254740993n });
    expect(hook.defaults).toEqual(list.defaults);
  });

  test("a link keeps foreign parameters, resets, and has only the personal fields that it names", async () => {
    const { hook, look } = await start("/list?utm=1&page=9&theme=dark");
    expect(hook.link()).toBe("?page=9&utm=1");
    expect(hook.link({ q: "a" })).toBe("?q=a&utm=1");
    expect(hook.link({ q: "a", page: 9 })).toBe("?page=9&q=a&utm=1");
    expect(hook.link({ page: undefined, visits: 9 })).toBe("?q=&utm=1");
    expect(hook.link({}, "/export?as=csv#top")).toBe("/export?as=csv&page=9#top");
    expect(hook.link({}, "//evil.test")).toBe("/evil.test?page=9");
    expect(look.link({ theme: "light" })).toBe("?page=9&theme=light&utm=1");
  });

  test("calls in one tick show at once, see each other, and make one navigation", async () => {
    const app = await start();
    act(() => {
      app.hook.set((state) => ({ page: state.page + 1 }));
      app.hook.set((state) => ({ page: state.page + 1 }));
      app.look.set({ theme: "dark" });
    });
    expect(app.hook).toMatchObject({ state: { page: 3 }, pending: true });
    await app.settled();
    expect(app.loads).toEqual(["?page=3&theme=dark"]);
    expect(app.look.state.theme).toBe("dark");
  });

  test("a slow loader does not overwrite newer typing", async () => {
    const app = await start();
    app.gate = new Promise((resolve) => {
      app.open = resolve;
    });
    act(() => app.hook.set({ q: "a" }));
    await waitFor(() => expect(app.loads).toHaveLength(1));
    act(() => app.hook.set({ q: "ab" }, { debounce: 1e6 }));
    app.open();
    await waitFor(() => expect(app.location.search).toBe("?q=a"));
    expect(app.hook).toMatchObject({ state: { q: "ab" }, pending: true });
    act(() => app.hook.set({}));
    await app.settled();
    expect(app.loads).toEqual(["?q=a", "?q=ab"]);
  });

  test("a debounce from an effect fires once", async () => {
    function Extra() {
      const { set } = useCookieState();
      useEffect(() => set({ q: "a" }, { debounce: 20 }), [set]);
      return null;
    }
    const app = await start("/list", { Extra });
    await waitFor(() => expect(app.location.search).toBe("?q=a"));
    expect(app.loads).toEqual(["?q=a"]);
  });

  test("what did not change keeps its identity", async () => {
    const app = await start("/list?tags=a&since=2026-03-01");
    const before = app.hook;
    act(() => app.hook.set({ page: 2 }));
    await app.settled();
    for (const member of ["set", "reset", "defaults"])
      expect(app.hook[member]).toBe(before[member]);
    for (const field of ["tags", "since"]) expect(app.hook.state[field]).toBe(before.state[field]);
  });

  test("a shallow change runs no loader, and goes with the next navigation", async () => {
    const app = await start();
    act(() => app.hook.set({ open: true }));
    expect(app.hook).toMatchObject({ state: { open: true }, pending: false });
    await waitFor(() => expect(document.cookie).toContain("cm-list~in=open=true"));
    await waitFor(() => expect(app.location.search).toBe("?open=true"));
    expect(app.loads).toEqual([]);
    act(() => app.hook.set({ page: 2 }));
    await app.settled();
    expect(app.loads).toEqual(["?open=true&page=2"]);
  });

  test("a value that the loader refuses is not left behind", async () => {
    const app = await start();
    act(() => app.hook.set({ page: -1 }));
    await app.settled();
    expect(app.hook.state.page).toBe(1);
  });

  test("nor is one whose navigation is blocked", async () => {
    const app = await start("/list", { Extra: () => <p>{useBlocker(true).state}</p> });
    act(() => app.hook.set({ page: 2 }));
    await screen.findByText("blocked");
    await app.settled();
    expect([app.hook.state.page, app.loads]).toEqual([1, []]);
  });

  test("reset takes some fields or all", async () => {
    const app = await start("/list?q=a&tags=b&page=2");
    act(() => app.hook.reset(["tags"]));
    await app.settled();
    act(() => app.hook.reset());
    await app.settled();
    expect(app.loads).toEqual(["?page=2&q=a", "?q="]);
  });

  test("chosen names what is in links and not default, and keeps its identity", async () => {
    const app = await start("/list?page=2&tags=a&theme=dark");
    const { chosen } = app.hook;
    expect([chosen, app.look.chosen]).toEqual([["tags", "page"], []]);
    act(() => app.hook.set({ page: 3 }));
    expect(app.hook.chosen).toBe(chosen);
    act(() => app.hook.set({ q: "a" }, { debounce: 1e6 }));
    expect(app.hook.chosen).toEqual(["q", "tags"]);
  });

  test("shows compares a link's view with the one on screen", async () => {
    const { hook, look } = await start("/list?tags=a&tags=b+c&page=2&theme=dark");
    const shown = [
      hook.link(),
      list.toQueryString("/elsewhere#top", { tags: ["b c", "a"] }),
      "https://app.test/?tags=a&tags=b%20c&q=&utm=1#?q=a",
    ];
    const others = [
      "/list",
      "?tags=a",
      hook.link({ page: 7 }),
      hook.link({ q: "a" }),
      hook.link({ open: true }),
    ];
    expect([...shown, ...others].filter(hook.shows)).toEqual(shown);
    expect(look.shows("?theme=light")).toBe(true);
  });

  test("a settled hook does not render for what waits for its debounce", async () => {
    const renders = [];
    const Extra = memo(() => {
      const { state, link, chosen } = useCookieState(undefined, { settled: true });
      renders.push([state.q, link({ open: true }), chosen]);
      return null;
    });
    const app = await start("/list?page=2", { Extra });
    renders.length = 0;
    for (const q of ["t", "te"]) act(() => app.hook.set({ q }, { debounce: 1e6 }));
    expect([app.hook.state.q, renders]).toEqual(["te", []]);
    act(() => app.hook.set({}));
    await app.settled();
    expect(renders.at(-1)).toEqual(["te", "?open=true&q=te", ["q"]]);
  });

  test("in development, a debounced control on a settled hook is reported", async () => {
    const error = vi.spyOn(console, "error").mockImplementation(() => {});
    const Extra = () => (
      <input {...useCookieState("list", { settled: true }).bind("q", { debounce: 9 })} />
    );
    await start("/list", { Extra });
    expect(error).toHaveBeenCalledWith(expect.stringMatching(/"q".*hook of its own/));
  });

  test("a queued value ends with its route", async () => {
    const Extra = () => <Link to="/away">leave</Link>;
    const app = await start("/list", { Extra });
    act(() => app.hook.set({ q: "a" }, { debounce: 1e6 }));
    act(() => screen.getByText("leave").click());
    fireEvent.click(await screen.findByText("return"));
    await screen.findByText("leave");
    expect(app.hook).toMatchObject({ state: { q: "" }, pending: false });
  });

  test("two stubs share nothing", async () => {
    const [first, second] = [await start(), await start()];
    act(() => first.hook.set({ q: "a" }, { debounce: 1e6 }));
    expect([first.hook.state.q, second.hook.state.q]).toEqual(["a", ""]);
  });

  test("problems lists what the loader refused of the URL", async () => {
    const { hook } = await start("/list?page=x");
    expect(hook.problems).toEqual([{ field: "page", message: expect.stringMatching(/"page"/) }]);
    expect(hook.bind("page")).toMatchObject({ name: "page", value: "1", "aria-invalid": true });
  });

  test("a value that is none does not break a render", async () => {
    const app = await start("/list?id=7");
    act(() => app.hook.set({ id: "x", page: Number.NaN, since: new Date(Number.NaN) }));
    expect(app.hook.state).toMatchObject({ id: 7n, page: 1 });
  });

  test("in development, an unknown field is reported once, with the state that was found", async () => {
    const error = vi.spyOn(console, "error").mockImplementation(() => {});
    const { look } = await start();
    look.link({ page: 2 });
    look.link({ page: 3 });
    look.set({ q: "a" });
    look.bind("sort");
    expect(error.mock.calls.flat()).toEqual(
      ["page", "q", "sort"].map((name) =>
        expect.stringMatching(RegExp(`"look".*"${name}".*: theme\\..*wrap\\(\\)`)),
      ),
    );
  });

  test("on an error page without its loader data, the hook is inert", async () => {
    const seen = {};
    function Boundary() {
      seen.named = useCookieState("list");
      seen.nameless = useCookieState(undefined, { fallback: { page: 1 } });
      return <StateInputs name="list" />;
    }
    const fail = () => Promise.reject(new Response(null, { status: 404 }));
    const Stub = createRemixStub([
      {
        loader: async ({ request }) => (await look.load(request)).json(),
        Component: Outlet,
        children: [{ path: "/list", loader: fail, Component: Outlet, ErrorBoundary: Boundary }],
      },
    ]);
    render(<Stub initialEntries={["/list?page=2"]} />);
    await waitFor(() => expect(seen.named.loaded).toBe(false));
    const error = vi.spyOn(console, "error").mockImplementation(() => {});
    seen.named.link({}, "/list");
    expect(error).not.toHaveBeenCalled();
    act(() => seen.named.set({ page: 3 }));
    expect([seen.named.state, seen.named.link({ page: 3 })]).toEqual([{}, "?page=2"]);
    expect(seen.nameless).toMatchObject({ loaded: false, state: { page: 1 } });
    expect([seen.named.chosen, seen.named.shows("/list")]).toEqual([[], false]);
    expect(error.mock.calls).toEqual(
      Array(2).fill([expect.stringMatching(/not loaded.*toQueryString/)]),
    );
  });

  test("a custom format's pair is asked for where it is needed", async () => {
    const format = { read: Number, write: String };
    const schema = z.object({ n: z.int().default(1), page: z.int().default(1) });
    const state = defineState("list", schema, { fields: { n: { format } } });
    const { hook } = await start("/list?n=5", { state });
    expect(hook.link({ page: hook.state.page + 1 })).toBe("?n=5&page=2");
    expect(() => hook.state.n).toThrow(/"n".*formats/);
    expect(() => hook.link({ n: 2 })).toThrow(/"n".*formats/);
  });

  test("StateInputs completes a form", async () => {
    const Extra = () => (
      <form>
        <StateInputs except={["q", "open"]} />
      </form>
    );
    await start("/list?q=a&tags=b&tags=c&page=2&open=1", { Extra });
    const sent = new URLSearchParams(new FormData(document.querySelector("form")));
    expect(`${sent}`).toBe("tags=b&tags=c&page=1&open=&since=&id=0");
  });

  test.for([
    [{ Extra: () => useCookieState("users").state }, /"users".*wrap\(\)/],
    [{ Extra: () => useCookieState(list).state }, /type and its name.*<typeof list>\("list"\)/],
    [
      { state: defineState("paint", z.object({ theme: z.string().default("") })) },
      /"paint" and "look".*"theme".*param/,
    ],
  ])("an error says what to do (%#)", async ([options, message]) => {
    vi.spyOn(console, "error").mockImplementation(() => {});
    const quiet = (event) => event.preventDefault();
    addEventListener("error", quiet);
    await start("/list", options);
    expect((await screen.findByRole("alert")).textContent).toMatch(message);
    removeEventListener("error", quiet);
  });

  test("without a name it is the nearest state above, also among routes without loaders", async () => {
    const routeWith = (definition, children) => ({
      loader: definition && (async ({ request }) => (await definition.load(request)).json()),
      Component: () => (
        <>
          {"theme" in useCookieState().state ? "look " : "list "}
          <Outlet />
        </>
      ),
      ...(children ? { children: [children] } : { index: true }),
    });
    const Stub = createRemixStub([
      routeWith(look, routeWith(undefined, routeWith(list, routeWith(undefined, routeWith())))),
    ]);
    const { container } = render(<Stub />);
    await waitFor(() => expect(container.textContent).toBe("look look list list list "));
  });
});

test("without a data router, the message also names a router that is loaded twice", () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const Page = () => reactRouter.useCookieState().state;
  expect(() => renderToString(<Page />)).toThrow(/BrowserRouter.*loaded twice.*ssr\.noExternal/);
});
