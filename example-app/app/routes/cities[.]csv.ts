import type { LoaderFunctionArgs } from "@remix-run/node";
import { listCities } from "../data/cities.server";
import { COLUMNS, TITLES } from "../data/columns";
import { toCsv } from "../data/csv";
import { cityList } from "../state/cities.server";
import { currentUser } from "../state/sessions.server";

/** All pages of the view, with the columns that the visitor shows. */
export async function loader(args: LoaderFunctionArgs) {
  const view = await cityList.load(args, { scope: await currentUser(args), remember: false });
  const columns = COLUMNS.filter((id) => !view.state.hidden.some((hidden) => hidden === id));
  const rows = listCities(view.state).map((city) => columns.map((id) => city[id]));
  const headers = await view.headers({
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": 'attachment; filename="cities.csv"',
    },
  });
  return new Response(toCsv([columns.map((id) => TITLES[id]), ...rows]), { headers });
}
