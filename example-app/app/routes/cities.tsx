import {
  type ActionFunctionArgs,
  data,
  type LoaderFunctionArgs,
  type MetaFunction,
} from "@remix-run/node";
import { Outlet, useActionData, useLoaderData } from "@remix-run/react";
import { stateHeaders } from "remix-cookie-state";
import { CityFilters } from "../components/CityFilters";
import { CityTable } from "../components/CityTable";
import { Heading, Results } from "../components/Results";
import { TableTools } from "../components/TableTools";
import { Views } from "../components/Views";
import { countryNames, findCities } from "../data/cities.server";
import { cityList } from "../state/cities.server";
import { redirectOldLink } from "../state/old-links.server";
import { perUser } from "../state/sessions.server";
import { findRefusal, presets, type Saved, savedViews } from "../state/views.server";

export const headers = stateHeaders;
export const meta: MetaFunction = () => [{ title: "Cities · City atlas" }];

export const loader = savedViews.wrap(
  cityList.wrap(({ request }: LoaderFunctionArgs, view, session: Saved) => {
    redirectOldLink(request, view.state);
    const found = findCities(view.state);
    view.update({ page: found.page }); // a page past the end becomes the last
    return { found, countries: [...countryNames], presets, saved: session.data.saved };
  }, perUser),
);

/** Saves the view under a name, in place of any that has it, or deletes one. */
export const action = savedViews.wrap(
  cityList.wrap(async ({ request }: ActionFunctionArgs, view, session: Saved) => {
    const form = await request.formData();
    const name = `${form.get("delete") ?? form.get("name") ?? ""}`.replace(/\s+/g, " ").trim();
    const others = session.data.saved.filter((other) => other.name !== name);
    const named = { name, link: cityList.toQueryString("/cities", { ...view.state, page: 1 }) };
    const refusal = !form.has("delete") && findRefusal(named, others);
    if (refusal) return data({ refusal }, { status: 400 });
    session.data.saved = form.has("delete") ? others : [...others, named];
    throw await view.redirect();
  }, perUser),
);

export default function Cities() {
  const { found, countries, presets, saved } = useLoaderData<typeof loader>();
  const refusal = useActionData<typeof action>()?.refusal;
  return (
    <div className="list">
      <Heading>Cities</Heading>
      <Views presets={presets} saved={saved} refusal={refusal} />
      <CityFilters countries={countries} />
      <Results found={found} tools={<TableTools />}>
        <CityTable cities={found.rows} />
      </Results>
      <Outlet />
    </div>
  );
}
