import type { ShouldRevalidateFunctionArgs } from "@remix-run/react";

/** What the manual's recipe does for a loader that reads no parameter. It holds only under /recipe. */
export function shouldRevalidate(args: ShouldRevalidateFunctionArgs): boolean {
  const { currentUrl, nextUrl, nextParams, formMethod = "GET" } = args;
  const isFilterChange =
    formMethod === "GET" &&
    currentUrl.pathname === nextUrl.pathname &&
    currentUrl.search !== nextUrl.search;
  return nextParams.layout === "recipe" && isFilterChange ? false : args.defaultShouldRevalidate;
}
