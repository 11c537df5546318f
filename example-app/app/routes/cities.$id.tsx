import type { LoaderFunctionArgs, MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { count } from "../components/format";
import { findCity } from "../data/cities.server";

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
  return (
    <article className="card page">
      {/* A bare link: the list restores its own filters and page. */}
      <Link to="/cities">← Back to the cities</Link>
      <h1>{city.name}</h1>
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
    </article>
  );
}
