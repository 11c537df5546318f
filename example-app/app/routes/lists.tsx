import { Outlet } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { Switch } from "../components/Switch";
import { HEMISPHERES } from "../data/hemispheres";
import { globe } from "../state/globe.server";

export { skipAfterError as shouldRevalidate } from "../components/forms";

export const loader = globe.wrap(() => ({}));

/** The layout of both lists. It does not name them, and yet a change here resets their pages. */
export default function Lists(): ReactNode {
  const hook = useCookieState<typeof globe>("globe");
  return (
    <>
      <Switch hook={hook} field="hemisphere" values={HEMISPHERES} label="Hemisphere" />
      <Outlet />
    </>
  );
}
