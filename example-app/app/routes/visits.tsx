import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { visits } from "../state/sessions.server";

export const meta: MetaFunction = () => [{ title: "Visits · City atlas" }];

export const loader = visits.wrap((_args: LoaderFunctionArgs, session) => {
  session.data.count++;
  return { count: session.data.count };
});

export default function Visits() {
  return (
    <div className="card page">
      <h1>Visit number {useLoaderData<typeof loader>().count}</h1>
      <p>The count lives in an encrypted cookie. The server keeps nothing: restart it and see.</p>
    </div>
  );
}
