import type { ReactNode } from "react";
import type { StateOf } from "remix-cookie-state";
import { useCookieState } from "remix-cookie-state/remix";
import type { countryList } from "../state/countries.server";
import { SetLink } from "./SetLink";

export function CountryColumn(props: {
  sort: StateOf<typeof countryList>["sort"];
  numeric?: boolean;
  children: string;
}): ReactNode {
  const { sort, numeric = false } = props;
  const hook = useCookieState<typeof countryList>("countries");
  const { state } = hook;
  const active = state.sort === sort;
  return (
    <th
      scope="col"
      className={numeric ? "number" : undefined}
      aria-sort={active ? (state.desc ? "descending" : "ascending") : undefined}
    >
      <SetLink
        hook={hook}
        patch={{ sort, desc: active ? !state.desc : numeric }}
        data-sorted={active ? (state.desc ? "desc" : "asc") : undefined}
      >
        {props.children}
      </SetLink>
    </th>
  );
}
