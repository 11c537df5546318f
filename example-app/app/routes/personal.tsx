import type { LoaderFunctionArgs } from "@remix-run/node";
import { Outlet, type ShouldRevalidateFunction } from "@remix-run/react";
import type { ReactNode } from "react";
import { look } from "../state/look.server";
import { unlessFailed } from "../state/retry";
import { skipOnFilterChange } from "../state/revalidate";
import { currentUser } from "../state/sessions.server";

// The layout of every page that depends on the visitor. The root has no loader, so that a page outside
// this layout can be the same for everybody.

export { stateHeaders as headers } from "remix-cookie-state";
export { ErrorPage as ErrorBoundary } from "../components/ErrorPage";

const unlessFiltering = skipOnFilterChange("theme", "density");

export const shouldRevalidate: ShouldRevalidateFunction = (args) =>
  unlessFailed(args) && unlessFiltering(args);

export const loader = look.wrap(async (args: LoaderFunctionArgs) => ({
  user: await currentUser(args),
}));

export default function Personal(): ReactNode {
  return <Outlet />;
}
