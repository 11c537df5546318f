import type { LinksFunction, LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import {
  isRouteErrorResponse,
  Link,
  Links,
  Meta,
  Outlet,
  Scripts,
  ScrollRestoration,
  useRouteError,
  useRouteLoaderData,
} from "@remix-run/react";
import type { ReactNode } from "react";
import { stateHeaders } from "remix-cookie-state";
import { useCookieState } from "remix-cookie-state/remix";
import { Shell } from "./components/Shell";
import { look } from "./state/look.server";
import { skipOnFilterChange } from "./state/revalidate";
import { currentUser } from "./state/sessions.server";
import styles from "./styles.css?url";

export const headers = stateHeaders;
export const shouldRevalidate = skipOnFilterChange("theme", "density");
export const meta: MetaFunction = () => [{ title: "City atlas" }];
export const links: LinksFunction = () => [
  { rel: "stylesheet", href: styles },
  { rel: "icon", href: "/favicon.svg" },
];

export const loader = look.wrap(async (args: LoaderFunctionArgs) => ({
  user: await currentUser(args),
}));

/** Around the app and its error page alike. If the loader above has failed, `state` is empty. */
export function Layout({ children }: { children: ReactNode }) {
  const { state } = useCookieState<typeof look>("look");
  const user = useRouteLoaderData<typeof loader>("root")?.user;
  return (
    <html lang="en" data-theme={state.theme} data-density={state.density}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <Meta />
        <Links />
      </head>
      <body>
        <Shell user={user}>{children}</Shell>
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}

export default function App() {
  return <Outlet />;
}

export function ErrorBoundary() {
  const error = useRouteError();
  const missing = isRouteErrorResponse(error) && error.status === 404;
  return (
    <div className="card page">
      <h1>{missing ? "Not on the map" : "Something went wrong"}</h1>
      <p>{missing ? "There is no such page." : "The page could not be shown. Please try again."}</p>
      <Link to="/cities">Back to the cities</Link>
    </div>
  );
}
