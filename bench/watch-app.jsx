import { parseAsInteger, useQueryState } from "nuqs";
import { NuqsAdapter } from "nuqs/adapters/react-router/v6";
import { createRoot } from "react-dom/client";
import { createBrowserRouter, RouterProvider } from "react-router-dom";
import { defineState } from "remix-cookie-state";
import { useCookieState } from "remix-cookie-state/react-router";
import { z } from "zod";

// Fifty components that each read another field. The first gives the page `window.change`.

const names = Array.from({ length: 50 }, (_, index) => `f${index}`);
const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
const panel = defineState("panel", z.object(each(z.int().default(0))), {
  links: "short",
  fields: each({ shallow: true, replace: true }),
});

function show(name, value, change) {
  window.renders++;
  if (name === "f0") window.change = change;
  return <p id={name}>{value}</p>;
}

function Ours({ name, isWatching }) {
  const { state, set } = useCookieState("panel", isWatching ? { watch: [name] } : {});
  return show(name, state[name], (value) => set({ [name]: value }));
}

const parser = parseAsInteger.withDefault(0);

function Nuqs({ name }) {
  const [value, set] = useQueryState(name, parser);
  return show(name, value, set);
}

const loader = async ({ request }) => (await panel.loadInBrowser(request)).loaderData;
const ours = (isWatching) =>
  names.map((name) => <Ours key={name} name={name} isWatching={isWatching} />);
const nuqs = names.map((name) => <Nuqs key={name} name={name} />);
const router = createBrowserRouter([
  { path: "/watch", element: ours(true), loader },
  { path: "/all", element: ours(false), loader },
  { path: "/nuqs", element: <NuqsAdapter>{nuqs}</NuqsAdapter> },
]);

createRoot(document.querySelector("div")).render(
  <RouterProvider router={router} future={{ v7_startTransition: true }} />,
);
