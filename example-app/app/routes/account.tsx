import { type LoaderFunctionArgs, type MetaFunction, redirect } from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import { auth } from "../state/sessions.server";

export const meta: MetaFunction = () => [{ title: "Account · City atlas" }];

export const loader = auth.wrap((_args: LoaderFunctionArgs, session) => {
  if (!session.data.user) throw redirect("/sign-in");
  return { user: session.data.user };
});

export const action = auth.wrap((_args, session) => {
  session.destroy();
  return redirect("/sign-in");
});

export default function Account() {
  return (
    <Form method="post" className="card page">
      <h1>Signed in as {useLoaderData<typeof loader>().user}</h1>
      <p>
        The <Link to="/cities">list of cities</Link> now remembers filters for you alone.
      </p>
      <button type="submit">Sign out</button>
    </Form>
  );
}
