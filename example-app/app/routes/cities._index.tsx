import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { stateHeaders } from "remix-cookie-state";
import { CityFilters } from "../components/CityFilters";
import { count } from "../components/format";
import { Column, Heading, Results } from "../components/Results";
import { countryNames, findCities } from "../data/cities.server";
import { cityList } from "../state/cities.server";
import { currentUser } from "../state/sessions.server";

export const headers = stateHeaders;
export const meta: MetaFunction = () => [{ title: "Cities · City atlas" }];

export async function loader(args: LoaderFunctionArgs) {
  const view = await cityList.load(args, { scope: await currentUser(args) });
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
      <Results found={found}>
        <thead>
          <tr>
            <Column sort="name">City</Column>
            <Column sort="country">Country</Column>
            <Column sort="population" numeric>
              Population
            </Column>
          </tr>
        </thead>
        <tbody>
          {found.rows.map((city) => (
            <tr key={city.id}>
              <td>
                <Link to={`/cities/${city.id}`}>{city.name}</Link>{" "}
                {city.capital && <span className="badge">capital</span>}
              </td>
              <td>{city.country}</td>
              <td className="number">{count(city.population)}</td>
            </tr>
          ))}
        </tbody>
      </Results>
    </div>
  );
}
