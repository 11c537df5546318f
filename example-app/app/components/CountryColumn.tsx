import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import type { StateOf } from "remix-cookie-state";
import { useCookieState } from "remix-cookie-state/remix";
import type { countryList } from "../state/countries.server";

export function CountryColumn(props: {
  sort: StateOf<typeof countryList>["sort"];
  numeric?: boolean;
  children: string;
}): ReactNode {
  const { sort, numeric = false } = props;
  const { state, link } = useCookieState<typeof countryList>();
  const active = state.sort === sort;
  return (
    <th
      scope="col"
      className={numeric ? "number" : undefined}
      aria-sort={active ? (state.desc ? "descending" : "ascending") : undefined}
    >
      <Link
        to={link({ sort, desc: active ? !state.desc : numeric })}
        data-sorted={active ? (state.desc ? "desc" : "asc") : undefined}
        preventScrollReset
      >
        {props.children}
      </Link>
    </th>
  );
}
