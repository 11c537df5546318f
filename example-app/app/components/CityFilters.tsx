import { Form } from "@remix-run/react";
import type { ReactNode } from "react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import type { cityList } from "../state/cities.server";
import { SetLink } from "./SetLink";
import { TextField } from "./TextField";

const TYPING = { debounce: 200 };

export function CityFilters({
  countries,
}: {
  countries: [code: string, name: string][];
}): ReactNode {
  const hook = useCookieState<typeof cityList>("cities");
  const { state, bind, problems, chosen } = hook;
  const filters = chosen.filter((field) => !["sort", "size", "page"].includes(field));
  const without = (code: string) => state.countries.filter((other) => other !== code);
  const population = (field: "min" | "max") => ({
    ...bind(field, TYPING),
    problem: problems.some((problem) => problem.field === field)
      ? "Enter a whole number, 0 or more."
      : undefined,
  });

  return (
    <Form className="card filters" role="search" preventScrollReset>
      <TextField
        className="wide"
        label="Search"
        type="search"
        placeholder="Kraków, sao paulo…"
        maxLength={100}
        {...bind("q", TYPING)}
      />
      <TextField label="Population from" type="number" placeholder="Any" {...population("min")} />
      <TextField label="Population to" type="number" placeholder="Any" {...population("max")} />
      <details>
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
            <SetLink
              key={code}
              hook={hook}
              patch={{ countries: without(code) }}
              aria-label={`Remove ${name}`}
            >
              {name}
            </SetLink>
          );
        })}
      </p>
      <label className="check capitals">
        <input type="checkbox" {...bind("capitals")} />
        Capitals only
      </label>
      {filters.length > 0 && (
        <SetLink
          className="wide"
          hook={hook}
          patch={Object.fromEntries(filters.map((field) => [field, undefined]))}
        >
          {filters.length === 1 ? "Clear 1 filter" : `Clear ${filters.length} filters`}
        </SetLink>
      )}
      <noscript className="wide">
        <button type="submit">Apply</button>
      </noscript>
      <StateInputs<typeof cityList>
        name="cities"
        except={["q", "min", "max", "countries", "capitals"]}
      />
    </Form>
  );
}
