import {
  createLoader,
  createSerializer,
  parseAsBoolean,
  parseAsInteger,
  parseAsNativeArrayOf,
  parseAsString,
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

const router = createBrowserRouter([
  {
    path: "/ours",
    Component: Ours,
    async loader({ request }) {
      const view = await issues.loadInBrowser(request);
      return { ...view.loaderData, rows: rowsOf(view.state.page) };
    },
  },
  {
    path: "/nuqs",
    element: (
      <NuqsAdapter>
        <Nuqs />
      </NuqsAdapter>
    ),
    loader: ({ request }) => ({ rows: rowsOf(load(request).page) }),
  },
]);

// As Remix and React Router's framework mode have it.
createRoot(document.querySelector("div")).render(
  <RouterProvider router={router} future={{ v7_startTransition: true }} />,
);
