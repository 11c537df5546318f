import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import { count } from "../components/format";
import { Heading, Results } from "../components/Results";
import { SetLink } from "../components/SetLink";
import { type Column, Table } from "../components/Table";
import { type Country, findCountries } from "../data/countries.server";
import { hasRestoredFilters } from "../data/filters";
import { cityList } from "../state/cities.server";
import { countryList } from "../state/countries.server";

const COLUMNS = ["name", "cities", "population"] as const;
const TITLES = { name: "Country", cities: "Cities", population: "People in them" };

export const meta: MetaFunction = () => [{ title: "Countries · City atlas" }];

export const loader = countryList.wrap((_args: LoaderFunctionArgs, view) => {
  const found = findCountries(view.parent.state.hemisphere, view.state);
  view.update({ page: found.page });
  const rows = found.rows.map((country) => ({
    ...country,
    link: cityList.toQueryString("/cities", { countries: [country.id] }),
  }));
  return { found: { ...found, rows }, isRestored: hasRestoredFilters(view) };
});

export default function Countries() {
  const { found, isRestored } = useLoaderData<typeof loader>();
  const hook = useCookieState<typeof countryList>("countries");
  const { state, bind } = hook;
  function toColumn(id: (typeof COLUMNS)[number]): Column<Country & { link: string }> {
    const isNumber = id !== "name";
    const desc = state.sort === id ? state.desc : undefined;
    return {
      id,
      title: (
        <SetLink hook={hook} patch={{ sort: id, desc: desc === undefined ? isNumber : !desc }}>
          {TITLES[id]}
        </SetLink>
      ),
      cell: (row) => (isNumber ? count(row[id]) : <Link to={row.link}>{row.name}</Link>),
      isNumber,
      desc,
    };
  }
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
        <Table rows={found.rows} columns={COLUMNS.map(toColumn)} />
      </Results>
    </div>
  );
}
