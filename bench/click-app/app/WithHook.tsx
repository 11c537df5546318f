import type { ReactElement } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { type Filters, List } from "./List";

export function WithHook(): ReactElement {
  const { state, set } = useCookieState<{ name: string; defaults: Filters }>();
  return (
    <List
      state={state}
      onType={(q) => set({ q }, { debounce: 200 })}
      onFilter={(status) => set({ status })}
      onTab={(tab) => set({ tab })}
    />
  );
}
