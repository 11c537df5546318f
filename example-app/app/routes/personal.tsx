import type { LoaderFunctionArgs } from "@remix-run/node";
import { look } from "../state/look.server";
import { auth } from "../state/sessions.server";

// The layout of every page that depends on the visitor. The root has no loader, so that a page outside
// this layout can be the same for everybody. It loads with each page, to say who is signed in.

export { Outlet as default } from "@remix-run/react";
export { ErrorPage as ErrorBoundary } from "../components/ErrorPage";
export { skipAfterError as shouldRevalidate } from "../components/forms";

export const loader = look.wrap(
  auth.wrap((_args: LoaderFunctionArgs, session) => ({
    user: session.data.user ?? "",
    message: session.take("message"),
  })),
);
