import { renderMatches } from "@remix-run/react";
import { type Context, type ReactElement, useContext } from "react";

/** A route as the router has it. */
export interface Route {
  id: string;
  children?: Route[];
}

type RouteContext = Context<{ matches: { route: Route }[] }>;

/**
 * The root of a stub's routes, which a quiet navigation needs. Remix does not export their context, but the
 * component that `renderMatches` gives is its provider.
 */
export function useRootRoute(): Route {
  const element = renderMatches([{ route: {} } as never])!;
  const provider = (element.type as (props: unknown) => ReactElement)(element.props).type;
  const { _context: context } = provider as unknown as { _context: RouteContext };
  return useContext(context).matches[0]!.route;
}
