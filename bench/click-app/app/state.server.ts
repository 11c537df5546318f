import type { LoaderFunction } from "@remix-run/node";
import { defineState } from "remix-cookie-state";
import { z } from "zod";
import { countRun } from "./runs.server";

const schema = z.object({
  q: z.string().default(""),
  status: z.string().default("all"),
  tab: z.string().default("table"),
});

function createLoader(restore: "render" | "redirect"): LoaderFunction {
  const list = defineState(restore, schema, {
    restore,
    links: "short",
    fields: { tab: { shallow: true } },
  });
  return async ({ request }) => {
    countRun();
    const view = await list.load(request);
    return view.json({ found: `${view.state.status} ${view.state.q}` });
  };
}

export const renderLoader = createLoader("render");
export const redirectLoader = createLoader("redirect");
