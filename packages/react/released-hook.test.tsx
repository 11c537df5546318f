// @vitest-environment jsdom
import { createRemixStub } from "@remix-run/testing";
import { act, render, waitFor } from "@testing-library/react";
import { expect, test } from "vitest";
import { z } from "zod";
import { useCookieState } from "../../test/released/hook-0.1.0.js";
import { defineState } from "../server/index.js";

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

test("the hook of the first release reads today's loader data", async () => {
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
});
