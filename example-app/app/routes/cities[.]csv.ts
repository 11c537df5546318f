import type { LoaderFunctionArgs } from "@remix-run/node";
import { listCities } from "../data/cities.server";
import { shownColumns, TITLES } from "../data/columns";
import { toCsv } from "../data/csv";
import { cityList } from "../state/cities.server";

/** All pages of the view, with the columns that the visitor shows. */
export const loader = cityList.wrap((_args: LoaderFunctionArgs, { state, parent }) => {
  const columns = shownColumns(state.hidden);
  const cities = listCities(parent.state.hemisphere, state);
  const rows = cities.map((city) => columns.map((id) => city[id]));
  return new Response(toCsv([columns.map((id) => TITLES[id]), ...rows]), {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": 'attachment; filename="cities.csv"',
    },
  });
});
