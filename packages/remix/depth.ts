import type { ReactElement } from "react";

/**
 * How many routes there are from the root to a component's own. Remix does not export the route's
 * context, but the child route's element carries its own. An error boundary has no such element, and
 * its shape may change; then the route's path tells, though not a layout from its index route.
 */
export function findDepth(
  matches: { pathname: string }[],
  outlet: ReactElement | null,
  ownPath: string,
  hasError: boolean,
): number {
  if (!outlet && !hasError) return matches.length;
  const toChild: unknown[] | undefined = outlet?.props?.children?.props?.routeContext?.matches;
  if (toChild) return toChild.length - 1;
  return matches.filter((match) => match.pathname.length <= ownPath.length).length;
}
