import { renderMatches } from "@remix-run/react";
import { type Context, type ReactElement, useContext } from "react";

/** A route as the router has it. */
export interface Route {
  id: string;
  children?: Route[];
}

type RouteContext = Context<{ matches: { route: Route }[] }>;

/**
 * The routes from the root to the component's own. Remix does not export their context, but the component that
 * `renderMatches` gives is its provider. Remix 2 pins the last major version of that router.
 */
export function useOwnRoutes(): Route[] {
  const { type, props } = renderMatches([{ route: {} } as never])!;
  const provider = (type as (props: unknown) => ReactElement)(props).type;
  const { _context: context } = provider as unknown as { _context: RouteContext };
  return useContext(context).matches.map(({ route }) => route);
}
