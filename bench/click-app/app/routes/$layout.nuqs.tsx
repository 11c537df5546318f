import { createCookie, json, type LoaderFunctionArgs, redirect } from "@remix-run/node";
import { createLoader, createSerializer, debounce, parseAsString, useQueryStates } from "nuqs";
import { NuqsAdapter } from "nuqs/adapters/remix";
import type { ReactElement } from "react";
import { List } from "../List";
import { countRun } from "../runs.server";

const parsers = {
  q: parseAsString.withDefault(""),
  status: parseAsString.withDefault("all"),
  tab: parseAsString.withDefault("table"),
};
const cookie = createCookie("nuqs");

/** nuqs shows only what the URL has, so a restore is a redirect. */
export async function loader({ request }: LoaderFunctionArgs): Promise<Response> {
  countRun();
  const { pathname, search } = new URL(request.url);
  const stored = search ? "" : await cookie.parse(request.headers.get("cookie"));
  if (stored) throw redirect(pathname + stored);
  const state = createLoader(parsers)(search);
  const headers = { "Set-Cookie": await cookie.serialize(createSerializer(parsers)(state)) };
  return json({ found: `${state.status} ${state.q}` }, { headers });
}

function WithNuqs(): ReactElement {
  const [state, set] = useQueryStates(parsers, { history: "push", shallow: false });
  return (
    <List
      state={state}
      onType={(q) => set({ q }, { limitUrlUpdates: debounce(200) })}
      onFilter={(status) => set({ status })}
      onTab={(tab) => set({ tab }, { shallow: true })}
    />
  );
}

export default function Page(): ReactElement {
  return (
    <NuqsAdapter>
      <WithNuqs />
    </NuqsAdapter>
  );
}
