import { data, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { count } from "../components/format";
import { Results } from "../components/Results";
import { type Column, Table } from "../components/Table";
import { type City, cities } from "../data/cities.server";
import { toPage } from "../data/paging";
import { capitalList } from "../state/capitals.server";

export { stateHeaders as headers } from "remix-cookie-state";
export { ErrorPage as ErrorBoundary } from "../components/ErrorPage";

const COLUMNS: Column<City>[] = [
  { id: "name", title: "Capital", cell: (city) => city.name },
  { id: "country", title: "Country", cell: (city) => city.country },
  { id: "population", title: "Population", cell: (city) => count(city.population), isNumber: true },
];

export const meta: MetaFunction<typeof loader> = ({ data }) => [
  { title: "Capitals of the world · City atlas" },
  { tagName: "link", rel: "canonical", href: data?.canonical },
];

export const loader = capitalList.wrap((_args, view) => {
  const found = toPage(
    cities.filter((city) => city.capital),
    view.state.page,
  );
  view.update({ page: found.page });
  // The request's own host is no safe origin for a page that a CDN keeps.
  const canonical = capitalList.toQueryString(`${process.env.ORIGIN ?? ""}/capitals`, view.state);
  return data(
    { found, canonical },
    { headers: { "Cache-Control": "public, max-age=0, s-maxage=3600" } },
  );
});

export default function Capitals(): ReactNode {
  const { found } = useLoaderData<typeof loader>();
  return (
    <div className="stack">
      <h1>Capitals of the world</h1>
      <p>
        This page reads no cookie, so a CDN may cache it. It cannot look up your name or your theme.
      </p>
      <Results list="capitals" found={found}>
        <Table rows={found.rows} columns={COLUMNS} />
      </Results>
    </div>
  );
}
