// @vitest-environment jsdom
import { Outlet, useRouteError } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { act, cleanup, fireEvent, render, waitFor } from "@testing-library/react";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { StateInputs, useCookieState } from "../../remix/index.js";
import { defineState } from "../../server/index.js";

const places = defineState(
  "places",
  z.object({
    q: z.string().default(""),
    country: z.string().default(""),
    city: z.string().default(""),
    page: z.int().default(1),
    paid: z.boolean().optional(),
    from: z.date().optional(),
    to: z.date().optional(),
    tags: z.array(z.string()).default([]),
    zoom: z.int().default(1),
    tilt: z.int().optional(),
    ids: z.array(z.int()).default([]),
    range: z.object({ min: z.int(), max: z.int() }).default({ max: 9, min: 1 }),
  }),
  {
    links: "short",
    fields: {
      city: { resetOn: ["country"] },
      page: { resetOn: ["q", "city"] },
      to: { format: "day" },
      zoom: { shallow: true },
      tilt: { shallow: true },
      ids: { format: "comma", shallow: true },
    },
  },
);

afterEach(() => {
  cleanup();
  vi.restoreAllMocks();
});

/** Renders a page with the state. `app.hook` is the result of a hook that watches nothing. */
async function start(url, content = () => null, { options, pick } = {}) {
  const app = {};
  function Own() {
    app.hook = useCookieState("places");
    return content(app.hook);
  }
  const wrapped = places.wrap(() => ({}), options);
  const Stub = createRemixStub([
    { path: "/", loader: pick ?? wrapped, Component: Own, ErrorBoundary: () => <p>failed</p> },
  ]);
  Object.assign(app, render(<Stub initialEntries={[url]} />));
  await waitFor(() => expect(pick ? app.container.textContent : app.hook).toBeTruthy());
  await act(async () => {});
  return app;
}

test("a column of numbers that is pasted into a box is a list at once", async () => {
  const app = await start("/", ({ bind }) => <input {...bind("ids")} />);
  fireEvent.change(app.getByRole("textbox"), { target: { value: "204 317\t450 " } });
  expect(app.hook.state.ids).toEqual([204, 317, 450]);
});

test("a default in another order of keys is no choice", async () => {
  const app = await start("/");
  act(() => app.hook.set({ range: { min: 1, max: 9 } }));
  expect([app.hook.chosen, app.hook.pending]).toEqual([[], false]);
});

test("a set renders only the hooks that watch its fields", async () => {
  const seen = [];
  function Watcher({ name }) {
    seen.push(`${name}=${useCookieState("places", { watch: [name] }).state[name]}`);
    return null;
  }
  const watchers = ["zoom", "tilt", "q"].map((name) => <Watcher key={name} name={name} />);
  const app = await start("/", () => watchers);
  seen.length = 0;
  for (const [patch, inbox] of [
    [{ zoom: 2 }, "zoom=2"],
    [{ tilt: 5 }, "zoom=2&tilt=5"],
    [{ zoom: 1 }, "tilt=5"],
  ]) {
    act(() => app.hook.set(patch));
    expect(seen.splice(0)).toEqual([Object.entries(patch)[0].join("=")]);
    // The navigation that follows renders every component that reads the router.
    await waitFor(() => expect(seen).toHaveLength(watchers.length));
    expect(document.cookie).toBe(`cm-places~in=${inbox}`);
    seen.length = 0;
  }
  Reflect.set(document, "cookie", "cm-places~in=; Max-Age=0; Path=/");
});

test.for([
  [["q"], { country: "FI", city: "Oulu", page: "1" }],
  [["country"], { city: "", page: "1" }],
  [["paid"], { city: "Oulu", page: "3" }],
])("a form that shows %j resets only what depends on that", async ([except, sent]) => {
  const app = await start("/?country=FI&city=Oulu&page=3", () => (
    <form>
      <StateInputs except={except} />
    </form>
  ));
  expect(Object.fromEntries(new FormData(app.container.querySelector("form")))).toMatchObject(sent);
});

test("shows tells two cities apart", async () => {
  const { hook } = await start("/?country=FI&city=Oulu&page=3");
  const links = ["?country=FI&city=Oulu", "?country=FI", "?country=FI&city=Turku"];
  expect(links.map(hook.shows)).toEqual([true, true, false]);
});

test("links leave out the `index` of a form's action, unless their base has it", async () => {
  const { hook } = await start("/?index&page=2&utm=1");
  expect([hook.link(), hook.link({}, "?index")]).toEqual(["?page=2&utm=1", "?index=&page=2"]);
});

test("today stays fixed as the end of a range with a picked start", async () => {
  const defaults = { from: new Date("2026-12-18"), to: new Date("2026-12-24") };
  const app = await start("/", undefined, { options: { defaults } });
  const picked = { from: new Date("2026-12-01"), to: defaults.to };
  const link = "?from=2026-12-01T00%3A00%3A00.000Z&to=2026-12-24";
  expect([app.hook.link(defaults), app.hook.link(picked)]).toEqual(["?q=", link]);
  act(() => app.hook.set(picked));
  await waitFor(() => expect(app.hook.pending).toBe(false));
  expect([app.hook.link(), app.hook.shows(link), app.hook.link({ from: defaults.from })]).toEqual([
    link,
    true,
    "?q=",
  ]);
});

test.for([
  [(bind) => <select {...bind("paid")} />, /as: "select"/],
  [(bind) => <input type="datetime-local" {...bind("from")} />, /as: "datetime-local"/],
  [
    (bind) => <input type="datetime-local" {...bind("to", { as: "datetime-local" })} />,
    /format "day"/,
  ],
  [(bind) => <input type="month" {...bind("from")} />, /a string/],
  [(bind) => <input type="range" {...bind("tilt")} />, /a default/],
  [(bind) => <input type="checkbox" {...bind("tags")} />, /its value/],
  [(bind) => <input {...bind("tags")} />, /"comma"/],
  [(bind) => <input {...bind("paid")} />, /checkbox/],
  [(bind) => <input type="radio" {...bind("tags", { value: "a" })} />, /checkboxes/],
  [(bind) => <select multiple {...bind("q")} />, /Remove `multiple`/],
])("a control that cannot show its field logs the remedy once (%#)", async ([control, remedy]) => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  await start("/", ({ bind }) => control(bind));
  expect(log.mock.calls.flat().filter((text) => /cannot show/.test(text))).toEqual([
    expect.stringMatching(remedy),
  ]);
});

test("controls that suit their fields log nothing", async () => {
  const log = vi.spyOn(console, "error");
  await start("/", ({ bind }) => (
    <>
      <select {...bind("paid", { as: "select" })} />
      <input type="checkbox" {...bind("paid")} />
      <input type="radio" {...bind("paid", { value: true })} />
      <input type="checkbox" {...bind("tags", { value: "on" })} />
      <select multiple {...bind("tags")} />
      <input type="datetime-local" {...bind("from", { as: "datetime-local" })} />
      <input type="date" {...bind("to")} />
      <input type="range" {...bind("zoom")} />
    </>
  ));
  expect(log).not.toHaveBeenCalled();
});

test("the error for missing data names a clientLoader as a cause", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  const silence = (event) => event.preventDefault();
  addEventListener("error", silence);
  await start("/", undefined, { pick: () => ({ rows: [] }) });
  removeEventListener("error", silence);
  expect(log.mock.calls.join()).toMatch(/clientLoader.*serverLoader/);
});

test("an emptied date is the request's default, also where it is optional", async () => {
  const from = new Date("2026-03-02");
  const app = await start(
    "/?from=2026-01-01",
    ({ bind }) => <input type="date" {...bind("from")} />,
    {
      options: { defaults: { from } },
    },
  );
  fireEvent.change(app.container.querySelector("input"), { target: { value: "" } });
  await waitFor(() => expect([app.hook.pending, app.hook.state.from]).toEqual([false, from]));
  expect(app.hook.chosen).toEqual([]);
});

test("in development, two states on one parameter are an error that names both", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const other = defineState("other", z.object({ zoom: z.int().default(1) }));
  const route = {
    path: "/",
    loader: places.wrap(() => ({})),
    Component: Outlet,
    ErrorBoundary: () => <p>{useRouteError().message}</p>,
    children: [
      { index: true, loader: other.wrap(() => ({})), Component: () => useCookieState() && null },
    ],
  };
  const Stub = createRemixStub([route]);
  const { container } = render(<Stub />);
  await waitFor(() => expect(container.textContent).toMatch(/"other" and "places".*"zoom".*param/));
});

test("a list's checkbox adds its item, and takes only that one away again", async () => {
  const boxes = ({ bind }) =>
    ["a", "b"].map((value) => <input key={value} type="checkbox" {...bind("tags", { value })} />);
  const app = await start("/?tags=a", boxes);
  const [a, b] = app.container.querySelectorAll("input");
  fireEvent.click(b);
  expect(app.hook.state.tags).toEqual(["a", "b"]);
  fireEvent.click(a);
  expect([app.hook.state.tags, a.checked, b.checked]).toEqual([["b"], false, true]);
});

test("a typed text stays if the same event sets another field too", async () => {
  const app = await start("/", ({ bind, set }) => (
    <form onChange={() => set({ country: "FI" })}>
      <input {...bind("page")} />
      <input {...bind("country")} />
    </form>
  ));
  const [page, country] = app.container.querySelectorAll("input");
  page.focus();
  // Vitest's global object is not the document's window, and so lacks the current event.
  vi.stubGlobal("event", { type: "input", target: page });
  fireEvent.input(page, { target: { value: "2x" } });
  vi.unstubAllGlobals();
  await waitFor(() => expect(app.hook.problems).toHaveLength(1));
  expect([page.value, country.value]).toEqual(["2x", "FI"]);
});
