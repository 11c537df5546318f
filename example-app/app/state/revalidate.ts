import type { ShouldRevalidateFunction } from "@remix-run/react";

/** For a route whose loader reads no parameter of the query but these. */
export function skipOnFilterChange(...own: string[]): ShouldRevalidateFunction {
  return ({ currentUrl, nextUrl, formMethod = "GET", defaultShouldRevalidate }) => {
    const isFilterChange =
      formMethod === "GET" &&
      currentUrl.pathname === nextUrl.pathname &&
      currentUrl.search !== nextUrl.search &&
      !own.some((name) => nextUrl.searchParams.has(name));
    return isFilterChange ? false : defaultShouldRevalidate;
  };
}
