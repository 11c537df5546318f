import {
  createLoader,
  createSerializer,
  debounce,
  parseAsBoolean,
  parseAsInteger,
  parseAsNativeArrayOf,
  parseAsString,
  useQueryState,
  useQueryStates,
} from "nuqs";
import { NuqsAdapter } from "nuqs/adapters/react-router/v6";
import { createRoot } from "react-dom/client";
import { createBrowserRouter, Link, RouterProvider, useLoaderData } from "react-router-dom";
import { defineState } from "remix-cookie-state";
import { useCookieState } from "remix-cookie-state/react-router";
import { schema } from "./workload.js";

// One table of 500 rows, each with a link, at /ours and at /nuqs.

const rowsOf = (page) => Array.from({ length: 500 }, (_, index) => page * 500 + index);

function Table({ page, linkTo, onNext }) {
  const { rows } = useLoaderData();
  return (
    <>
      <button type="button" onClick={onNext}>{`After ${page}`}</button>
      <table data-first={rows[0]}>
        <tbody>
          {rows.map((row) => (
            <tr key={row % 500}>
              <td>
                <Link to={linkTo(`user ${row}`)}>{row}</Link>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

const issues = defineState("issues", schema);

function Ours() {
  const {
    state: { page },
    link,
    set,
  } = useCookieState();
  return (
    <Table
      page={page}
      linkTo={(assignee) => link({ assignee })}
      onNext={() => set({ page: page + 1 })}
    />
  );
}

const parsers = {
  q: parseAsString,
  status: parseAsString,
  labels: parseAsNativeArrayOf(parseAsString),
  sort: parseAsString,
  desc: parseAsBoolean,
  page: parseAsInteger,
  size: parseAsInteger,
  assignee: parseAsString,
};
const load = createLoader(parsers);
const serialize = createSerializer(parsers);

function Nuqs() {
  const [state, set] = useQueryStates(parsers, { shallow: false, history: "push" });
  const { page } = state;
  return (
    <Table
      page={page}
      linkTo={(assignee) => serialize({ ...state, assignee })}
      onNext={() => set({ page: page + 1 })}
    />
  );
}

// The same table beside a search box, each with a hook of its own. `window.renders` counts the table's.

function OurSearch() {
  return <input {...useCookieState().bind("q", { debounce: 60_000 })} />;
}

function OurRows({ settled }) {
  const { state, link } = useCookieState(undefined, { settled });
  window.renders++;
  return <Table page={state.page} linkTo={(assignee) => link({ assignee })} />;
}

function NuqsSearch() {
  const [q, setQ] = useQueryState("q", { shallow: false, limitUrlUpdates: debounce(60_000) });
  return <input value={q ?? ""} onChange={(event) => setQ(event.target.value)} />;
}

const { q: _q, ...withoutSearch } = parsers;

/** Its best case is a table that does not subscribe to the search, and takes that from the loader. */
function NuqsRows({ own }) {
  const [state] = useQueryStates(own);
  const { q } = useLoaderData();
  window.renders++;
  return <Table page={state.page} linkTo={(assignee) => serialize({ q, ...state, assignee })} />;
}

async function ourLoader({ request }) {
  const view = await issues.loadInBrowser(request);
  return { ...view.loaderData, rows: rowsOf(view.state.page) };
}

function nuqsLoader({ request }) {
  const { page, q } = load(request);
  return { rows: rowsOf(page), q };
}

const ourSearch = (settled) => (
  <>
    <OurSearch />
    <OurRows settled={settled} />
  </>
);

const nuqsSearch = (own) => (
  <NuqsAdapter>
    <NuqsSearch />
    <NuqsRows own={own} />
  </NuqsAdapter>
);

const router = createBrowserRouter([
  { path: "/search", element: ourSearch(false), loader: ourLoader },
  { path: "/search-settled", element: ourSearch(true), loader: ourLoader },
  { path: "/nuqs-search", element: nuqsSearch(parsers), loader: nuqsLoader },
  { path: "/nuqs-search-apart", element: nuqsSearch(withoutSearch), loader: nuqsLoader },
  { path: "/ours", Component: Ours, loader: ourLoader },
  {
    path: "/nuqs",
    element: (
      <NuqsAdapter>
        <Nuqs />
      </NuqsAdapter>
    ),
    loader: nuqsLoader,
  },
]);

// As Remix and React Router's framework mode have it.
createRoot(document.querySelector("div")).render(
  <RouterProvider router={router} future={{ v7_startTransition: true }} />,
);
