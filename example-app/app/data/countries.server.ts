import type { StateOf } from "remix-cookie-state";
import type { countryList } from "../state/countries.server";
import { cities, countryNames } from "./cities.server";
import { fold } from "./fold";
import { type Paged, toPage } from "./paging";

export interface Country {
  code: string;
  name: string;
  cities: number;
  /** Of its cities in the data. */
  population: number;
}

const byCode = new Map<string, Country>(
  [...countryNames].map(([code, name]) => [code, { code, name, cities: 0, population: 0 }]),
);
for (const city of cities) {
  const country = byCode.get(city.code)!;
  country.cities++;
  country.population += city.population;
}

export function findCountries({
  q,
  sort,
  desc,
  page,
}: StateOf<typeof countryList>): Paged<Country> {
  const text = fold(q);
  const found = [...byCode.values()].filter((country) => fold(country.name).includes(text));
  if (sort !== "name") found.sort((a, b) => a[sort] - b[sort]);
  return toPage(desc ? found.reverse() : found, page);
}
