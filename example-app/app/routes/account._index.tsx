import {
  type ActionFunctionArgs,
  type LoaderFunctionArgs,
  type MetaFunction,
  redirect,
} from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import { cityList } from "../state/cities.server";
import { countryList } from "../state/countries.server";
import { auth } from "../state/sessions.server";
import { type Saved, savedViews } from "../state/views.server";

export const meta: MetaFunction = () => [{ title: "Account · City atlas" }];

export const loader = auth.wrap((_args: LoaderFunctionArgs, { data }) => {
  if (!data.user) throw redirect("/sign-in");
  return { name: data.nickname || data.user };
});

export const action = savedViews.wrap(
  auth.wrap(async ({ request }: ActionFunctionArgs, session, views: Saved) => {
    session.destroy();
    // The next person at this browser does not see what was searched for.
    views.data.saved = [];
    const headers = [...(await cityList.forget(request)), ...(await countryList.forget(request))];
    return redirect("/cities", { headers });
  }),
);

export default function Account() {
  return (
    <Form method="post" className="stack">
      <h1>Signed in as {useLoaderData<typeof loader>().name}</h1>
      <p>
        The <Link to="/cities">list of cities</Link> now remembers filters for you alone, until you
        sign out.
      </p>
      <button type="submit">Sign out</button>
    </Form>
  );
}
