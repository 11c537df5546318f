import type { LinksFunction, LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import {
  isRouteErrorResponse,
  Link,
  Outlet,
  useLoaderData,
  useRouteError,
  useRouteLoaderData,
} from "@remix-run/react";
import { stateHeaders } from "remix-cookie-state";
import { Document } from "./components/Document";
import { Shell } from "./components/Shell";
import { look } from "./state/look.server";
import { currentUser } from "./state/sessions.server";
import styles from "./styles.css?url";

export const headers = stateHeaders;
export const meta: MetaFunction = () => [{ title: "City atlas" }];
export const links: LinksFunction = () => [
  { rel: "stylesheet", href: styles },
  { rel: "icon", href: "/favicon.svg" },
];

export async function loader({ request }: LoaderFunctionArgs) {
  const view = await look.load(request);
  return view.data({ user: await currentUser(request) });
}

export default function App() {
  return (
    <Shell user={useLoaderData<typeof loader>().user}>
      <Outlet />
    </Shell>
  );
}

export function ErrorBoundary() {
  const error = useRouteError();
  const root = useRouteLoaderData<typeof loader>("root");
  const missing = isRouteErrorResponse(error) && error.status === 404;
  const message = (
    <div className="card page">
      <h1>{missing ? "Not on the map" : "Something went wrong"}</h1>
      <p>{missing ? "There is no such page." : "The page could not be shown. Please try again."}</p>
      <Link to="/cities">Back to the cities</Link>
    </div>
  );
  // Without the root's data there is no theme to show.
  return root ? (
    <Shell user={root.user}>{message}</Shell>
  ) : (
    <Document>
      <main>{message}</main>
    </Document>
  );
}
