// @vitest-environment jsdom
import { createRemixStub } from "@remix-run/testing";
import { act, cleanup, render, waitFor } from "@testing-library/react";
import { afterEach, expect, test } from "vitest";
import { z } from "zod";
import { useCookieState } from "../../remix/index.js";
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

afterEach(cleanup);

test("the hook reads each kind of field as the loader has it", async () => {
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
  expect((await list.parse({ cookie: document.cookie })).state.open).toBe(true);
  // biome-ignore lint/suspicious/noDocumentCookie: jsdom has no Cookie Store API
  document.cookie = "cm-list~in=; Max-Age=0; Path=/";
});

const days = z.object({ day: z.date().optional(), page: z.int().default(1) });
const monday = new Date("2026-03-02");

test.for([
  ["full", "?day=default&page=2"],
  ["short", "?page=2"],
])("the hook shows a date's default, with %s links", async ([links, link]) => {
  const diary = defineState(`diary-${links}`, days, { links });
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
