import { useNavigation } from "@remix-run/react";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import type { Paged } from "../data/paging";
import type { globe } from "../state/globe.server";
import { count } from "./format";
import { SetLink, toDefaults } from "./SetLink";

/** What all three lists have in common. */
type List = { name: "cities" | "countries" | "capitals"; defaults: { page: number } };

/** A link to the default view. `chosen` has no personal fields, so the columns stay as they are. */
function ResetLink({ list, children }: { list: List["name"]; children: ReactNode }): ReactNode {
  const hook = useCookieState<List>(list);
  return (
    <SetLink hook={hook} patch={toDefaults(hook.chosen)}>
      {children}
    </SetLink>
  );
}

export function Heading(props: {
  list: List["name"];
  isRestored: boolean;
  children: ReactNode;
}): ReactNode {
  const { restored } = useCookieState<List>(props.list);
  return (
    <div className="heading">
      <h1>{props.children}</h1>
      {props.isRestored && restored && (
        <p className="restored">
          Showing your last filters <ResetLink list={props.list}>Reset</ResetLink>
        </p>
      )}
    </div>
  );
}

function NothingFound({ list }: { list: List["name"] }): ReactNode {
  const { hemisphere } = useCookieState<typeof globe>("globe").state;
  const place = hemisphere === "both" ? "" : ` in the ${hemisphere}ern hemisphere`;
  return (
    <p className="empty">
      Nothing matches these filters{place}. <ResetLink list={list}>Clear them</ResetLink>
    </p>
  );
}

export function Results(props: {
  list: List["name"];
  found: Paged<unknown>;
  tools?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { list, found, tools, children } = props;
  const hook = useCookieState<List>(list);
  const { page } = hook.state;
  const isLoading = useNavigation().state !== "idle" || hook.pending;
  const turn = (title: string, to: number): ReactNode =>
    to < 1 || to > found.pages ? (
      <span>{title}</span>
    ) : (
      <SetLink hook={hook} patch={{ page: to }}>
        {title}
      </SetLink>
    );
  return (
    <section className="card results" aria-label="Results" aria-busy={isLoading}>
      <div className="bar paging">
        <p role="status">
          {isLoading ? (
            "Loading…"
          ) : (
            <>
              <strong>{count(found.total)}</strong> found ·{" "}
              <span className="number">{`page ${count(found.page)} of ${count(found.pages)}`}</span>
            </>
          )}
        </p>
        <nav aria-label="Paging">
          {turn("Previous", page - 1)}
          {turn("Next", page + 1)}
        </nav>
      </div>
      {tools}
      {found.total > 0 && children}
      {found.total === 0 && !isLoading && <NothingFound list={list} />}
    </section>
  );
}
