// @vitest-environment jsdom
import { createRemixStub } from "@remix-run/testing";
import { act, cleanup, render, waitFor } from "@testing-library/react";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import * as first from "../../../test/released/hook-0.1.0.js";
import * as fifth from "../../../test/released/hook-5d4cea4.js";
import * as third from "../../../test/released/hook-4916934.js";
import * as fourth from "../../../test/released/hook-ad322fe.js";
import * as today from "../../remix/index.js";
import { defineState } from "../../server/index.js";

const list = defineState(
  "list",
  z.object({
    q: z.string().default("all"),
    tags: z.array(z.string()).default([]),
    size: z.literal([10, "all", true]).default("all"),
    since: z.date().optional(),
    id: z.bigint().nullable().default(1n),
    box: z.object({ a: z.int() }).optional(),
    page: z.int().min(1).default(1),
    open: z.boolean().default(false),
    visits: z.int().default(3),
  }),
  {
    fields: {
      q: { param: ["s", "q"] },
      page: { resetOn: ["q"] },
      open: { share: false, shallow: true },
      visits: { param: false },
    },
  },
);

const released = { "2ac5f2e": first, "4916934": third, ad322fe: fourth, "5d4cea4": fifth };

afterEach(cleanup);

test.for(Object.keys(released))("the hook of %s reads today's loader data", async (commit) => {
  const { useCookieState } = released[commit];
  const state = {
    ...list.defaults,
    q: "a b",
    tags: ["x", "y,z"],
    size: 10,
    since: new Date(0),
    id: null,
    box: { a: 1 },
    page: 4,
  };
  let hook: ReturnType<typeof useCookieState>;
  const Stub = createRemixStub([
    {
      path: "/",
      loader: async ({ request }) => (await list.load(request)).json(),
      Component() {
        hook = useCookieState();
        return null;
      },
    },
  ]);
  render(<Stub initialEntries={[`${list.toQueryString("/", state)}&open=maybe`]} />);
  await waitFor(() => expect(hook.state).toEqual(state));
  expect(hook.defaults).toEqual(list.defaults);
  expect(hook.link({ q: "c" })).toBe(list.toQueryString("", { ...state, q: "c", page: 1 }));

  act(() => hook.set({ open: true }));
  await waitFor(() => expect(document.cookie).toContain("open=true"));
  expect((await list.parse({ cookie: document.cookie })).state).toEqual({ ...state, open: true });
  // biome-ignore lint/suspicious/noDocumentCookie: jsdom has no Cookie Store API
  document.cookie = "cm-list~in=; Max-Age=0; Path=/";
});

const days = z.object({ day: z.date().optional(), page: z.int().default(1) });
const monday = new Date("2026-03-02");
const MONDAY = "day=2026-03-02T00%3A00%3A00.000Z";

test.for([
  ["today", "full", "?day=default&page=2"],
  ["today", "short", "?page=2"],
  ["5d4cea4", "full", "?day=default&page=2"],
  ["ad322fe", "full", "?day=default&page=2"],
  ["4916934", "full", `?${MONDAY}&page=2`],
  ["4916934", "short", `?${MONDAY}&page=2`],
  ["2ac5f2e", "full", `?${MONDAY}&page=2`],
])("the hook of %s shows a date's default, with %s links", async ([release, links, link]) => {
  const { useCookieState } = released[release] ?? today;
  const diary = defineState(`diary-${release}-${links}`, days, { links });
  let hook: ReturnType<typeof useCookieState>;
  const Stub = createRemixStub([
    {
      path: "/",
      loader: diary.wrap(() => ({}), { defaults: { day: monday } }),
      Component() {
        hook = useCookieState();
        return null;
      },
    },
  ]);
  render(<Stub initialEntries={["/?day=default"]} />);
  await waitFor(() => expect(hook.state).toEqual({ day: monday, page: 1 }));
  expect([hook.defaults.day, hook.link({ page: 2 })]).toEqual([monday, link]);

  for (const day of [new Date(0), monday]) {
    act(() => hook.set({ day }));
    await waitFor(() => expect([hook.pending, hook.state.day]).toEqual([false, day]));
  }
  expect(hook.link({ page: 2 })).toBe(link);
});

test.for(Object.keys(released))(
  "the hook of %s stores no guess, and serves a state without a memory",
  async (commit) => {
    const { useCookieState } = released[commit];
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const guessed = defineState(`guessed-${commit}`, days, { links: "short" });
    const plain = defineState(`plain-${commit}`, z.object({ n: z.int().default(0) }), {
      fields: { n: { key: false } },
    });
    const cookie = (await guessed.toCookie({ page: 9 })).split(";")[0];
    const loader = plain.wrap(
      guessed.wrap((_args, view) => (view.state.page === 9 ? Promise.reject(new Error()) : {})),
    );
    let hooks: ReturnType<typeof useCookieState>[];
    const Stub = createRemixStub([
      {
        path: "/",
        loader: ({ request }) =>
          loader({ request: new Request(request.url, { headers: { cookie } }) }),
        Component() {
          hooks = [useCookieState(guessed.name), useCookieState(plain.name)];
          return null;
        },
      },
    ]);
    render(<Stub />);
    await waitFor(() => expect(hooks[0].state.page).toBe(1));
    act(() => void dispatchEvent(Object.assign(new Event("pageshow"), { persisted: true })));
    expect(document.cookie).not.toContain("guessed");
    act(() => hooks[1].set({ n: 2 }));
    await waitFor(() => expect([hooks[1].pending, hooks[1].state.n]).toEqual([false, 2]));
    log.mockRestore();
  },
);
