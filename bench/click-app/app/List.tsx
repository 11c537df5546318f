import { useLoaderData } from "@remix-run/react";
import { type ReactElement, useEffect } from "react";

export interface Filters {
  q: string;
  status: string;
  tab: string;
}

interface ListProps {
  state: Filters;
  onType(q: string): void;
  onFilter(status: string): void;
  onTab(tab: string): void;
}

/** The same page for every side. It renders whenever the side's own component does. */
export function List({ state, onType, onFilter, onTab }: ListProps): ReactElement {
  const { found } = useLoaderData<{ found: string }>();
  useEffect(() => console.count("render"));
  return (
    <main>
      <input value={state.q} onChange={(event) => onType(event.target.value)} />
      <button type="button" onClick={() => onFilter("closed")}>
        Closed
      </button>
      <button type="button" onClick={() => onTab("chart")}>
        Chart
      </button>
      <output>{`${found} as ${state.tab}`}</output>
    </main>
  );
}
