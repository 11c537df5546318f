import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { OPTIONAL_COLUMNS, PAGE_SIZES, TITLES } from "../data/columns";
import type { cityList } from "../state/cities.server";

/** Links, so that they work without JavaScript. With it, hiding a column makes no request. */
export function TableTools(): ReactNode {
  const { state, link, set } = useCookieState<typeof cityList>();
  return (
    <div className="bar tools">
      <nav className="switch" aria-label="Rows on a page">
        <span>Rows</span>
        {PAGE_SIZES.map((size) => (
          <Link
            key={size}
            to={link({ size })}
            aria-current={size === state.size}
            preventScrollReset
          >
            {size}
          </Link>
        ))}
      </nav>
      <nav className="switch" aria-label="Columns">
        <span>Show</span>
        {OPTIONAL_COLUMNS.map((id) => {
          const isShown = !state.hidden.includes(id);
          const hidden = isShown
            ? [...state.hidden, id]
            : state.hidden.filter((other) => other !== id);
          return (
            <Link
              key={id}
              to={link({ hidden })}
              aria-label={`${isShown ? "Hide" : "Show"} ${TITLES[id]}`}
              data-on={isShown}
              onClick={(event) => {
                event.preventDefault();
                set({ hidden });
              }}
            >
              {TITLES[id]}
            </Link>
          );
        })}
      </nav>
      <Link to={link({}, "/cities.csv")} reloadDocument>
        Export CSV
      </Link>
    </div>
  );
}
