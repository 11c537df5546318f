import {
  type ActionFunctionArgs,
  data,
  type LoaderFunctionArgs,
  type MetaFunction,
} from "@remix-run/node";
import { Outlet, useLoaderData } from "@remix-run/react";
import { CityFilters } from "../components/CityFilters";
import { CityTable } from "../components/CityTable";
import { Heading, Results } from "../components/Results";
import { TableTools } from "../components/TableTools";
import { Views } from "../components/Views";
import { countryNames, findCities } from "../data/cities.server";
import { hasRestoredFilters } from "../data/filters";
import { cityList } from "../state/cities.server";
import { type Kept, withKept } from "../state/kept.server";
import { redirectOldLink } from "../state/old-links.server";
import { currentUser, findChangedUser } from "../state/sessions.server";
import { findRefusal, listViews } from "../state/views.server";

export { sendForm as clientAction, skipAfterError as shouldRevalidate } from "../components/forms";

export const meta: MetaFunction = () => [{ title: "Cities · City atlas" }];

export const loader = withKept(
  cityList.wrap(async (args: LoaderFunctionArgs, view, kept: Kept) => {
    redirectOldLink(args.request, view);
    const found = findCities(view.parent.state.hemisphere, view.state);
    view.update({ page: found.page }); // A page past the end becomes the last.
    const views = {
      views: await listViews(kept.data.saved),
      user: (await currentUser(args)) ?? "",
    };
    return { found, isRestored: hasRestoredFilters(view), countries: [...countryNames], views };
  }),
);

/** Deletes a saved view, or saves the view of its address under a name. */
export const action = withKept(
  cityList.wrap(async (args: ActionFunctionArgs, view, kept: Kept) => {
    const form = await args.request.formData();
    const changedUser = await findChangedUser(args, form);
    if (changedUser) return data({ error: changedUser }, 409);
    if (form.has("delete")) {
      kept.data.saved = kept.data.saved.filter(({ name }) => name !== form.get("delete"));
      return {};
    }
    const name = `${form.get("name") ?? ""}`.replace(/\s+/g, " ").trim();
    // The link has the hemisphere too, and leaves the hidden columns out.
    const link = view.link({ page: 1 }, "/cities");
    const error = findRefusal({ name, link }, kept.data.saved);
    if (error) return data({ error }, 400);
    kept.data.saved.push({ name, link });
    return {};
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
