import type { ShouldRevalidateFunctionArgs } from "@remix-run/react";
import { skipOnFilterChange } from "../../../example-app/app/state/revalidate";

/** The manual's recipe under /recipe, and the framework's default elsewhere. */
export function shouldRevalidate(args: ShouldRevalidateFunctionArgs): boolean {
  const usesRecipe = args.nextParams.layout === "recipe";
  return usesRecipe ? skipOnFilterChange()(args) : args.defaultShouldRevalidate;
}
