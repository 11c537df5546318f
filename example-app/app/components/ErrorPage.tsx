import {
  isRouteErrorResponse,
  Link,
  useLocation,
  useNavigation,
  useRouteError,
} from "@remix-run/react";
import type { ReactNode } from "react";

export function ErrorPage(): ReactNode {
  const error = useRouteError();
  // With a hash in it, the router would take the address for a jump within the page.
  const { pathname, search } = useLocation();
  const isLoading = useNavigation().state !== "idle";
  const missing = isRouteErrorResponse(error) && error.status === 404;
  return (
    <div className="card page">
      <h1>{missing ? "Not on the map" : "Something went wrong"}</h1>
      <p>{missing ? "There is no such page." : "The page could not be shown."}</p>
      {!missing && (
        <Link to={{ pathname, search }} replace>
          {isLoading ? "Loading…" : "Try again"}
        </Link>
      )}
      <Link to="/cities">Back to the cities</Link>
    </div>
  );
}
