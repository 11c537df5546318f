import {
  type ActionFunctionArgs,
  data,
  type LoaderFunctionArgs,
  type MetaFunction,
} from "@remix-run/node";
import { Outlet, useLoaderData } from "@remix-run/react";
import { stateHeaders } from "remix-cookie-state";
import { CityFilters } from "../components/CityFilters";
import { CityTable } from "../components/CityTable";
import { Heading, Results } from "../components/Results";
import { TableTools } from "../components/TableTools";
import { Views } from "../components/Views";
import { countryNames, findCities } from "../data/cities.server";
import { cityList } from "../state/cities.server";
import { type Kept, withKept } from "../state/kept.server";
import { redirectOldLink } from "../state/old-links.server";
import { currentUser, findChangedUser } from "../state/sessions.server";
import { findRefusal, openViews, presets } from "../state/views.server";

export {
  loadUntilAnswered as clientLoader,
  submitOrExplain as clientAction,
  unlessFailed as shouldRevalidate,
} from "../state/retry";

export const headers = stateHeaders;
export const meta: MetaFunction = () => [{ title: "Cities · City atlas" }];

export const loader = withKept(
  cityList.wrap(async (args: LoaderFunctionArgs, view, kept: Kept) => {
    redirectOldLink(args.request, view.state);
    // `view.restored` would also count the hidden columns, which are no filter.
    const isRestored = Object.entries(view.sources).some(
      ([name, source]) => source === "cookie" && view.chosen.includes(name),
    );
    const found = findCities(view.state);
    view.update({ page: found.page }); // A page past the end becomes the last.
    const views = {
      presets: await openViews(presets),
      saved: await openViews(kept.data.saved),
      user: (await currentUser(args)) ?? "",
    };
    return { found, isRestored, countries: [...countryNames], views };
  }),
);

/** Deletes saved views, and saves the view of its address under a name. Doing that twice is harmless. */
export const action = withKept(
  cityList.wrap(async (args: ActionFunctionArgs, view, kept: Kept) => {
    const form = await args.request.formData();
    const changedUser = await findChangedUser(args, form);
    if (changedUser) return data({ error: changedUser }, 409);
    const deleted = form.getAll("delete");
    const saved = kept.data.saved.filter(({ name }) => !deleted.includes(name));
    kept.data.saved = saved;
    if (!form.has("name")) return {};

    const name = `${form.get("name")}`.replace(/\s+/g, " ").trim();
    const link = cityList.toQueryString("/cities", { ...view.state, page: 1 });
    const isRepeated =
      deleted.length > 0 && saved.some((other) => other.name === name && other.link === link);
    if (isRepeated) return { hasSaved: true };
    const error = findRefusal({ name, link }, saved);
    // After a status from 400 on, the router would not load the list without the deleted views.
    if (error) return data({ error }, deleted.length ? 200 : 400);
    saved.push({ name, link });
    return { hasSaved: true };
  }),
);

export default function Cities() {
  const { found, isRestored, countries, views } = useLoaderData<typeof loader>();
  return (
    <div className="list">
      <Heading list="cities" isRestored={isRestored}>
        Cities
      </Heading>
      <Views {...views} />
      <CityFilters countries={countries} />
      <Results list="cities" found={found} tools={<TableTools />}>
        <CityTable cities={found.rows} />
      </Results>
      <Outlet />
    </div>
  );
}
