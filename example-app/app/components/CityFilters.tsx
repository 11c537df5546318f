import { Form, Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import type { cityList } from "../state/cities.server";
import { TextField } from "./TextField";

const TYPING = { debounce: 200 };

export function CityFilters({
  countries,
}: {
  countries: [code: string, name: string][];
}): ReactNode {
  const { state, link, bind, problems, chosen } = useCookieState<typeof cityList>();
  const filters = chosen.filter((field) => !["sort", "size", "page"].includes(field));
  const without = (code: string) => state.countries.filter((other) => other !== code);
  const typed = (field: "q" | "min" | "max") => ({
    ...bind(field, TYPING),
    problem: problems.find((problem) => problem.field === field)?.message,
  });

  return (
    <Form className="card filters" role="search" preventScrollReset>
      <TextField
        className="wide"
        label="Search"
        type="search"
        placeholder="Kraków, sao paulo…"
        {...typed("q")}
      />
      <TextField label="Population from" type="number" placeholder="Any" {...typed("min")} />
      <TextField label="Population to" type="number" placeholder="Any" {...typed("max")} />
      <details className="wide">
        <summary>Countries</summary>
        <fieldset aria-label="Countries">
          {countries.map(([code, name]) => (
            <label key={code} className="check">
              <input type="checkbox" {...bind("countries", { value: code })} />
              {name}
            </label>
          ))}
        </fieldset>
      </details>
      <p className="wide chips">
        {state.countries.map((code) => {
          const name = countries.find(([known]) => known === code)?.[1] ?? code;
          return (
            <Link
              key={code}
              to={link({ countries: without(code) })}
              aria-label={`Remove ${name}`}
              preventScrollReset
            >
              {name}
            </Link>
          );
        })}
      </p>
      <label className="wide check">
        <input type="checkbox" {...bind("capitals")} />
        Capitals only
      </label>
      {filters.length > 0 && (
        <Link
          className="wide"
          to={link(Object.fromEntries(filters.map((field) => [field, undefined])))}
          preventScrollReset
        >
          {filters.length === 1 ? "Clear 1 filter" : `Clear ${filters.length} filters`}
        </Link>
      )}
      <noscript className="wide">
        <button type="submit">Apply</button>
      </noscript>
      <StateInputs<typeof cityList> except={["q", "min", "max", "countries", "capitals"]} />
    </Form>
  );
}
