import { Form, Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { StateInputs, useCookieState } from "remix-cookie-state/remix";
import type { cityList } from "../state/cities.server";

const TYPING = { debounce: 200 };

export function CityFilters({
  countries,
}: {
  countries: [code: string, name: string][];
}): ReactNode {
  const { state, link, set } = useCookieState<typeof cityList>();
  const without = (code: string) => state.countries.filter((other) => other !== code);

  const bound = (field: "min" | "max", label: string) => (
    <label>
      {label}
      <input
        type="number"
        name={field}
        min={0}
        placeholder="Any"
        value={state[field] ?? ""}
        onChange={({ target }) =>
          set({ [field]: target.value ? target.valueAsNumber : undefined }, TYPING)
        }
      />
    </label>
  );

  return (
    <Form className="card filters" role="search" preventScrollReset>
      <label className="wide">
        Search
        <input
          type="search"
          name="q"
          placeholder="Kraków, sao paulo…"
          value={state.q}
          onChange={({ target }) => set({ q: target.value }, TYPING)}
        />
      </label>
      {bound("min", "Population from")}
      {bound("max", "Population to")}
      <details className="wide">
        <summary>Countries</summary>
        <fieldset aria-label="Countries">
          {countries.map(([code, name]) => (
            <label key={code} className="check">
              <input
                type="checkbox"
                name="countries"
                value={code}
                checked={state.countries.includes(code)}
                onChange={({ target }) =>
                  set({ countries: target.checked ? [...state.countries, code] : without(code) })
                }
              />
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
        <input
          type="checkbox"
          name="capitals"
          checked={state.capitals}
          onChange={({ target }) => set({ capitals: target.checked })}
        />
        Capitals only
      </label>
      <noscript className="wide">
        <button type="submit">Apply</button>
      </noscript>
      <StateInputs<typeof cityList> except={["q", "min", "max", "countries", "capitals"]} />
    </Form>
  );
}
