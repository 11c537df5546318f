import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Link, type ShouldRevalidateFunction, useLoaderData } from "@remix-run/react";
import { useEffect, useRef } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import { count } from "../components/format";
import { findCity } from "../data/cities.server";
import type { cityList } from "../state/cities.server";

/** A city is the same whatever the list's filters are. */
export const shouldRevalidate: ShouldRevalidateFunction = ({ currentParams, nextParams }) =>
  currentParams.id !== nextParams.id;

export const meta: MetaFunction<typeof loader> = ({ data }) => [
  { title: `${data?.name ?? "Not found"} · City atlas` },
];

export function loader({ params }: LoaderFunctionArgs) {
  const city = findCity(params.id!);
  if (!city) throw new Response(null, { status: 404 });
  return city;
}

export default function City() {
  const city = useLoaderData<typeof loader>();
  const { link } = useCookieState<typeof cityList>("cities");
  const back = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    back.current?.focus({ preventScroll: true });
    return () => document.getElementById(`city-${city.id}`)?.focus({ preventScroll: true });
  }, [city.id]);
  // The list stays usable beside the drawer, so Escape has to work wherever the focus is.
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (event.key !== "Escape") return;
      event.preventDefault(); // A search box would also erase its text.
      back.current?.click();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  return (
    <dialog open className="card drawer stack" aria-labelledby="city">
      <Link ref={back} to={link({}, "/cities")} preventScrollReset>
        ← Back to the cities
      </Link>
      <h2 id="city">{city.name}</h2>
      <dl>
        <dt>{city.capital ? "Capital of" : "Country"}</dt>
        <dd>{city.country}</dd>
        <dt>Population</dt>
        <dd>{count(city.population)}</dd>
        <dt>Position</dt>
        <dd>
          {Math.abs(city.latitude).toFixed(2)}° {city.latitude < 0 ? "S" : "N"},{" "}
          {Math.abs(city.longitude).toFixed(2)}° {city.longitude < 0 ? "W" : "E"}
        </dd>
      </dl>
    </dialog>
  );
}
