// @vitest-environment jsdom
import { Outlet, useLocation } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { act, cleanup, render, waitFor } from "@testing-library/react";
import { StrictMode, useEffect } from "react";
import { BrowserRouter, createMemoryRouter, RouterProvider } from "react-router-dom";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import * as reactRouter from "../../react-router/index.js";
import * as remix from "../../remix/index.js";
import { defineState } from "../../server/index.js";

const list = defineState(
  "list",
  z.object({
    q: z.string().default(""),
    tags: z.array(z.string()).default([]),
    size: z.literal([10, 20]).default(10),
    min: z.int().default(5),
    day: z.date().optional(),
    page: z.int().default(1),
    dense: z.boolean().default(false),
  }),
  {
    links: "short",
    fields: {
      page: { resetOn: ["q"] },
      day: { format: "day" },
      dense: { share: false, shallow: true },
    },
  },
);
const look = defineState("look", z.object({ theme: z.string().default("light") }), {
  fields: { theme: { share: false } },
});

const watchErrors = () => vi.spyOn(console, "error").mockImplementation(() => {}).mock.calls;

afterEach(() => {
  cleanup();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.for([
  ["remix", remix],
  ["react-router", reactRouter],
])("%s", ([, { useCookieState, StateInputs }]) => {
  /** Renders a page under a root with `look`. `app.hook` is the latest render's result. */
  async function start(url, { state = list, load, hook, route, children } = {}) {
    const app = { state };
    function Page() {
      app.hook = useCookieState(undefined, hook);
      app.search = useLocation().search;
      useEffect(() => {
        app.isMounted = true;
      }, []);
      return <form>{children}</form>;
    }
    async function loader({ request }) {
      const view = await app.state.load(request, load);
      app.loaded = view.state;
      return view.json();
    }
    const Stub = createRemixStub([
      {
        loader: async ({ request }) => (await look.load(request)).json(),
        Component: Outlet,
        children: [{ path: "/", Component: Page, loader, ...route }],
      },
    ]);
    render(<Stub initialEntries={[url]} />, { wrapper: StrictMode });
    await waitFor(() => expect(app.isMounted).toBe(true));
    app.reaches = (search) =>
      waitFor(() => expect([app.search, app.hook.pending]).toEqual([search, false]));
    app.form = () => `${new URLSearchParams(new FormData(document.querySelector("form")))}`;
    return app;
  }

  describe("field", () => {
    test("set takes a value or a function, and ignores further arguments", async () => {
      const app = await start("/");
      act(() => {
        app.hook.field("min").set(7, { debounce: 1e6 });
        app.hook.field("min").set((min) => min + 1);
      });
      expect(app.hook.field("min")).toMatchObject({ value: 8, text: "8" });
      await app.reaches("?min=8");
    });

    test("setText takes the parameter's text, and an empty one is the default", async () => {
      const app = await start("/?min=9");
      act(() => {
        app.hook.field("size").setText("20");
        app.hook.field("day").setText("2026-03-01");
        app.hook.field("min").setText("");
      });
      expect(app.hook.state).toMatchObject({ size: 20, day: new Date("2026-03-01"), min: 5 });
      await app.reaches("?day=2026-03-01&size=20");
    });

    test("its functions keep their identity", async () => {
      const app = await start("/");
      const { set, setText } = app.hook.field("q", { debounce: 1 });
      act(() => set("a"));
      await app.reaches("?q=a");
      expect(app.hook.field("q", { debounce: 1 })).toEqual({ value: "a", text: "a", set, setText });
    });
  });

  test("settled leaves out what waits for its debounce, with its resets", async () => {
    const app = await start("/?page=3");
    const { settled } = app.hook;
    for (const q of ["a", "ab"]) act(() => app.hook.set({ q }, { debounce: 1e6 }));
    expect(app.hook.state).toMatchObject({ q: "ab", page: 1 });
    expect(app.hook.settled).toBe(settled);
    act(() => app.hook.set({ min: 6 }));
    const early = app.hook.settled;
    expect(early).toMatchObject({ q: "ab", page: 1, min: 6 });
    await app.reaches("?min=6&q=ab");
    expect(app.hook.settled).toBe(early);
  });

  test("a value that equals its default is the default itself", async () => {
    const app = await start("/?tags=a");
    act(() => app.hook.set({ tags: [] }));
    expect(app.hook.state.tags).toBe(app.hook.defaults.tags);
    await app.reaches("?q=");
    expect(app.hook.state.tags).toBe(app.hook.defaults.tags);
  });

  test("NaN and an invalid Date are the default, and no problem", async () => {
    const app = await start("/?min=9&day=2026-03-01");
    act(() => app.hook.set({ min: Number.NaN, day: new Date("") }));
    await app.reaches("?q=");
    expect(app.hook).toMatchObject({ state: { min: 5, day: undefined }, problems: [] });
  });

  test("link keeps its identity while it gives the same links", async () => {
    const app = await start("/?page=2");
    const { link } = app.hook;
    act(() => app.hook.set({ dense: true }));
    expect(app.hook.link).toBe(link);
    act(() => app.hook.set({ min: 6 }));
    expect([link(), app.hook.link()]).toEqual(["?page=2", "?min=6&page=2"]);
  });

  test("with optional, a page without the state gives the fallback", async () => {
    const hook = { optional: true, fallback: { page: 1 } };
    const app = await start("/?page=4", { route: { loader: undefined }, hook });
    act(() => app.hook.field("page").set(2));
    expect([app.hook.loaded, app.hook.state]).toEqual([false, { page: 1 }]);
    cleanup();
    expect((await start("/?page=4", { hook })).hook).toMatchObject({
      loaded: true,
      state: { page: 4 },
    });
  });

  test("a definition of the same name with other fields brings its own defaults", async () => {
    const app = await start("/");
    app.state = defineState("list", z.object({ q: z.string().default(""), n: z.int().default(3) }));
    act(() => app.hook.set({ q: "a" }));
    await waitFor(() => expect(app.hook.defaults).toEqual({ q: "", n: 3 }));
    act(() => app.hook.reset());
    await app.reaches("?n=3&q=");
  });

  describe("the parameters that apps have", () => {
    const point = { read: Number, write: (item) => `${item}.0`, each: true };
    const state = defineState(
      "shop",
      z.object({
        filter: z.record(z.string(), z.array(z.string())).default({}),
        points: z.array(z.number()).default([]),
        owner: z.string().default(""),
      }),
      {
        prefix: "s.",
        links: "short",
        fields: { filter: { param: "f.*" }, points: { format: point } },
      },
    );
    const options = { state, hook: { formats: { points: point } } };

    test("a record is replaced as a whole, and its keys stay data", async () => {
      const app = await start("/?f.a=1&f.__proto__=2&utm=x", options);
      expect(Object.keys(app.hook.state.filter).sort()).toEqual(["__proto__", "a"]);
      act(() => app.hook.field("filter").set({ b: ["3", "4"] }));
      await app.reaches("?f.b=3&f.b=4&utm=x");
      act(() => app.hook.set({ filter: {} }));
      await waitFor(() => expect(app.loaded.filter).toEqual({}));
    });

    test("bind and StateInputs use the prefix, the keys and the item format", async () => {
      const children = <StateInputs except={["owner"]} />;
      const app = await start("/?f.a=1&s.points=1.0&s.points=2", { ...options, children });
      expect(app.hook.bind("points", { value: 2 })).toMatchObject({
        name: "s.points",
        value: "2.0",
        checked: true,
      });
      expect(app.form()).toBe("f.a=1&s.points=1.0&s.points=2.0");
    });

    test("a request's defaults are the hook's, and links spell them out", async () => {
      const load = { defaults: { owner: "ada" } };
      const app = await start("/?s.owner=", { ...options, load });
      expect([app.hook.defaults.owner, app.hook.state.owner]).toEqual(["ada", ""]);
      act(() => app.hook.reset());
      await app.reaches("?s.owner=ada");
    });
  });

  describe("in development", () => {
    test.for(["Asia/Tokyo", "America/Los_Angeles"])(
      "a day's local midnight in %s",
      async (zone) => {
        vi.stubEnv("TZ", zone);
        const errors = watchErrors();
        const app = await start("/");
        app.hook.link({ day: new Date(Date.UTC(2026, 2, 1)) });
        expect(errors).toEqual([]);
        app.hook.link({ day: new Date(2026, 2, 1) });
        expect(errors).toEqual([[expect.stringMatching(/"day".*local midnight.*timeZone="UTC"/)]]);
      },
    );

    test("bind on a control that passes a value names field", async () => {
      const errors = watchErrors();
      (await start("/")).hook.bind("q").onChange("a");
      expect(errors).toEqual([[expect.stringContaining('field("q")')]]);
    });

    test("a shouldRevalidate that skips the loader is named", async () => {
      const errors = watchErrors();
      const app = await start("/", { route: { shouldRevalidate: () => false } });
      act(() => app.hook.set({ page: 2 }));
      await waitFor(() => expect(errors.join()).toMatch(/"page".*shouldRevalidate/));
    });
  });

  test("a stub leaves the real address alone", async () => {
    const before = [location.href, history.length];
    const app = await start("/");
    act(() => app.hook.set({ page: 2 }, { shallow: true }));
    await waitFor(() => expect(document.cookie).toContain("page=2"));
    expect([location.href, history.length]).toEqual(before);
  });
});

test("a memory router leaves the real address alone", async () => {
  const before = location.href;
  const Component = () => reactRouter.useCookieState().link();
  const loader = async ({ request }) => (await list.load(request)).json();
  const router = createMemoryRouter([{ path: "/", loader, Component }]);
  await render(<RouterProvider router={router} />).findByText("?q=");
  expect(location.href).toBe(before);
});

test("under <BrowserRouter> the error names the router to use", () => {
  watchErrors();
  addEventListener("error", (event) => event.preventDefault());
  const Page = () => reactRouter.useCookieState().link();
  expect(() => render(<Page />, { wrapper: BrowserRouter })).toThrow(/createBrowserRouter/);
});
