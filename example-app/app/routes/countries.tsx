import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import { CountryColumn } from "../components/CountryColumn";
import { count } from "../components/format";
import { Heading, Results } from "../components/Results";
import { findCountries } from "../data/countries.server";
import { cityList } from "../state/cities.server";
import { countryList } from "../state/countries.server";

export const meta: MetaFunction = () => [{ title: "Countries · City atlas" }];

export const loader = countryList.wrap((_args: LoaderFunctionArgs, view) => {
  const found = findCountries(view.parent.state.hemisphere, view.state);
  view.update({ page: found.page });
  const rows = found.rows.map((country) => ({
    ...country,
    link: cityList.toQueryString("/cities", { countries: [country.code] }),
  }));
  return { found: { ...found, rows }, isRestored: view.restored && view.chosen.length > 0 };
});

export default function Countries() {
  const { found, isRestored } = useLoaderData<typeof loader>();
  const { bind } = useCookieState<typeof countryList>("countries");
  return (
    <div className="list">
      <Heading list="countries" isRestored={isRestored}>
        Countries
      </Heading>
      <Form className="card filters" role="search">
        <label className="wide">
          Search
          <input type="search" maxLength={100} {...bind("q", { debounce: 200 })} />
        </label>
        <label className="wide">
          Has a city of a million
          <select {...bind("million", { as: "select" })}>
            <option value="">All</option>
            <option value="true">Yes</option>
            <option value="false">No</option>
          </select>
        </label>
        <noscript className="wide">
          <button type="submit">Apply</button>
        </noscript>
        <StateInputs<typeof countryList> name="countries" except={["q", "million"]} />
      </Form>
      <Results list="countries" found={found}>
        <table>
          <thead>
            <tr>
              <CountryColumn sort="name">Country</CountryColumn>
              <CountryColumn sort="cities" numeric>
                Cities
              </CountryColumn>
              <CountryColumn sort="population" numeric>
                People in them
              </CountryColumn>
            </tr>
          </thead>
          <tbody>
            {found.rows.map((country) => (
              <tr key={country.code}>
                <td>
                  <Link to={country.link}>{country.name}</Link>
                </td>
                <td className="number">{count(country.cities)}</td>
                <td className="number">{count(country.population)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Results>
    </div>
  );
}
