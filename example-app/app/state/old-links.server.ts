import { redirect } from "@remix-run/node";
import type { StateOf } from "remix-cookie-state";
import { cityList } from "./cities.server";

/** Links from when the list had one sorted column say `sort=name&desc=true`. */
export function redirectOldLink(request: Request, state: StateOf<typeof cityList>): void {
  const desc = new URL(request.url).searchParams.get("desc");
  if (!desc) return;
  const sort = state.sort.map(({ id }) => ({ id, desc: desc === "true" }));
  throw redirect(cityList.toQueryString("/cities", { ...state, sort }));
}
