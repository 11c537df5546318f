import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Outlet, useLoaderData } from "@remix-run/react";
import { stateHeaders } from "remix-cookie-state";
import { CityFilters } from "../components/CityFilters";
import { CityTable } from "../components/CityTable";
import { Heading, Results } from "../components/Results";
import { TableTools } from "../components/TableTools";
import { countryNames, findCities } from "../data/cities.server";
import { cityList } from "../state/cities.server";
import { redirectOldLink } from "../state/old-links.server";
import { currentUser } from "../state/sessions.server";

export const headers = stateHeaders;
export const meta: MetaFunction = () => [{ title: "Cities · City atlas" }];

export async function loader(args: LoaderFunctionArgs) {
  const view = await cityList.load(args, { scope: await currentUser(args) });
  redirectOldLink(args.request, view.state);
  const found = findCities(view.state);
  view.update({ page: found.page }); // a page past the end becomes the last
  return view.data({ found, countries: [...countryNames] });
}

export default function Cities() {
  const { found, countries } = useLoaderData<typeof loader>();
  return (
    <div className="list">
      <Heading>Cities</Heading>
      <CityFilters countries={countries} />
      <Results found={found} tools={<TableTools />}>
        <CityTable cities={found.rows} />
      </Results>
      <Outlet />
    </div>
  );
}
