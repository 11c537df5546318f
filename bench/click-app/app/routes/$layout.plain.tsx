import { useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { List } from "../List";

export { redirectLoader as loader } from "../state.server";

export default function WithoutHook(): ReactElement {
  const [params, setParams] = useSearchParams();
  const current = Object.fromEntries(params);
  return (
    <List
      state={{ q: "", status: "all", tab: "table", ...current }}
      onType={(q) => setParams({ ...current, q })}
      onFilter={(status) => setParams({ ...current, status })}
      onTab={(tab) => setParams({ ...current, tab })}
    />
  );
}
