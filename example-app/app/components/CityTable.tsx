import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import type { City } from "../data/cities.server";
import { type ColumnId, shownColumns, TITLES } from "../data/columns";
import type { cityList } from "../state/cities.server";
import { count } from "./format";
import { SetLink } from "./SetLink";
import { type Column, Table } from "./Table";

export function CityTable({ cities }: { cities: City[] }): ReactNode {
  // With `settled`, the table does not render for each letter of a search.
  const hook = useCookieState<typeof cityList>("cities", { settled: true });
  const { sort, hidden } = hook.state;
  const cells: Record<ColumnId, (city: City) => ReactNode> = {
    name: ({ id, name, capital }) => (
      <>
        <Link id={`city-${id}`} to={hook.link({}, `/cities/${id}`)} preventScrollReset>
          {name}
        </Link>{" "}
        {capital && <span className="badge">capital</span>}
      </>
    ),
    country: (city) => city.country,
    population: (city) => count(city.population),
  };
  function toColumn(id: ColumnId): Column<City> {
    const isNumber = id === "population";
    const desc = sort[0]?.id === id ? sort[0].desc : undefined;
    const title = (
      <SetLink hook={hook} patch={{ sort: [{ id, desc: desc === undefined ? isNumber : !desc }] }}>
        {TITLES[id]}
      </SetLink>
    );
    return { id, title, cell: cells[id], isNumber, desc };
  }
  return <Table rows={cities} columns={shownColumns(hidden).map(toColumn)} />;
}
