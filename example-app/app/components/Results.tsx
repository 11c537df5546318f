import { Link, useNavigation } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import type { Paged } from "../data/paging";
import { count } from "./format";

/** What both lists have. The hook finds the state of the route that it is in. */
type List = { name: string; defaults: { page: number } };

/** A link to the default view, which clears what is remembered. */
function ResetLink({ children }: { children: ReactNode }): ReactNode {
  const { state, link } = useCookieState<List>();
  const cleared = Object.fromEntries(Object.keys(state).map((field) => [field, undefined]));
  return <Link to={link(cleared)}>{children}</Link>;
}

export function Heading({ children }: { children: ReactNode }): ReactNode {
  const { restored } = useCookieState<List>();
  return (
    <div className="heading">
      <h1>{children}</h1>
      {restored && (
        <p className="restored">
          Showing your last filters <ResetLink>Reset</ResetLink>
        </p>
      )}
    </div>
  );
}

export function Results({
  found,
  tools,
  children,
}: {
  found: Paged<unknown>;
  tools?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { link, pending } = useCookieState<List>();
  const { total, page, pages } = found;
  const navigating = useNavigation().state !== "idle";
  return (
    <section className="card results" aria-label="Results" aria-busy={pending || navigating}>
      <div className="bar">
        <p role="status">
          <strong>{count(total)}</strong> found · page {count(page)} of {count(pages)}
        </p>
        <nav aria-label="Paging">
          {page > 1 ? (
            <Link to={link({ page: page - 1 })} preventScrollReset>
              Previous
            </Link>
          ) : (
            <span>Previous</span>
          )}
          {page < pages ? (
            <Link to={link({ page: page + 1 })} preventScrollReset>
              Next
            </Link>
          ) : (
            <span>Next</span>
          )}
        </nav>
      </div>
      {tools}
      {total ? (
        children
      ) : (
        <p className="empty">
          Nothing matches these filters. <ResetLink>Clear them</ResetLink>
        </p>
      )}
    </section>
  );
}
