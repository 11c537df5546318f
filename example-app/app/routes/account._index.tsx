import {
  type ActionFunctionArgs,
  type LoaderFunctionArgs,
  type MetaFunction,
  replace,
} from "@remix-run/node";
import { Form, Link, useActionData, useLoaderData } from "@remix-run/react";
import { Submit } from "../components/Submit";
import { cityList } from "../state/cities.server";
import { countryList } from "../state/countries.server";
import { withKept } from "../state/kept.server";
import { auth, requireUser } from "../state/sessions.server";

export { submitOrExplain as clientAction, unlessFailed as shouldRevalidate } from "../state/retry";

export const meta: MetaFunction = () => [{ title: "Account · City atlas" }];

export const loader = withKept(async (args: LoaderFunctionArgs, { data }) => {
  const user = await requireUser(args);
  return { name: data.nickname || user };
});

export const action = auth.wrap(async ({ request }: ActionFunctionArgs, session) => {
  session.destroy();
  // The next person at this browser does not see what was searched for.
  return replace("/cities", { headers: await cityList.forget(request, { with: [countryList] }) });
});

export default function Account() {
  const failed = useActionData<{ error: string }>();
  return (
    <Form method="post" className="stack">
      <h1>Signed in as {useLoaderData<typeof loader>().name}</h1>
      <p>
        The <Link to="/cities">list of cities</Link> now remembers filters for you alone. Signing
        out forgets the filters of both lists.
      </p>
      <p>
        Your saved views and your nickname stay in an encrypted cookie, for your next sign-in at
        this browser. They go 30 days after your last visit.
      </p>
      {failed && <p role="alert">{failed.error}</p>}
      <Submit waiting="Signing out…">Sign out</Submit>
    </Form>
  );
}
