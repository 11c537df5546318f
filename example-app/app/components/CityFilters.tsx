import { Form } from "@remix-run/react";
import type { ReactNode } from "react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import { isFilter } from "../data/filters";
import type { cityList } from "../state/cities.server";
import { SetLink, toDefaults } from "./SetLink";
import { TextField } from "./TextField";

const TYPING = { debounce: 200 };

type Country = [code: string, name: string];

export function CityFilters({ countries }: { countries: Country[] }): ReactNode {
  const hook = useCookieState<typeof cityList>("cities");
  const { state, bind, problems, chosen } = hook;
  const filters = chosen.filter(isFilter);
  const nameOf = (code: string) => countries.find(([known]) => known === code)?.[1] ?? code;
  const without = (code: string) => ({ countries: state.countries.filter((own) => own !== code) });
  function population(field: "min" | "max") {
    const input = bind(field, TYPING);
    if (!problems.some((problem) => problem.field === field)) return input;
    // A refused number stays in its box only while that has the focus.
    if (input.value) return { ...input, problem: "Enter a whole number, 0 or more." };
    return { ...input, problem: "Cleared, since it was not a whole number of 0 or more." };
  }
  const isInsideOut = (state.min ?? 0) > (state.max ?? Infinity);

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
      <TextField
        label="Population to"
        type="number"
        placeholder="Any"
        problem={isInsideOut ? "This is below the minimum." : undefined}
        {...population("max")}
      />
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
      <label className="check capitals">
        <input type="checkbox" {...bind("capitals")} />
        Capitals only
      </label>
      {filters.length > 0 && (
        <p className="wide chips">
          {state.countries.map((code) => (
            <SetLink
              key={code}
              hook={hook}
              patch={without(code)}
              aria-label={`Remove ${nameOf(code)}`}
            >
              {nameOf(code)}
            </SetLink>
          ))}
          <SetLink hook={hook} patch={toDefaults(filters)}>
            {filters.length === 1 ? "Clear 1 filter" : `Clear ${filters.length} filters`}
          </SetLink>
        </p>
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
