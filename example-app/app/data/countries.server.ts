import type { StateOf } from "remix-cookie-state";
import type { countryList } from "../state/countries.server";
import { cities, countryNames } from "./cities.server";
import { fold, withSpellings } from "./fold";
import { type Paged, toPage } from "./paging";

export interface Country {
  code: string;
  name: string;
  cities: number;
  /** Of its cities in the data. */
  population: number;
  /** Whether one of its cities has a million people. */
  million: boolean;
}

const byCode = new Map<string, Country>(
  [...countryNames].map(([code, name]) => [
    code,
    { code, name, cities: 0, population: 0, million: false },
  ]),
);
for (const city of cities) {
  const country = byCode.get(city.code)!;
  country.cities++;
  country.population += city.population;
  country.million ||= city.population >= 1_000_000;
}

export function findCountries({
  q,
  million,
  sort,
  desc,
  page,
}: StateOf<typeof countryList>): Paged<Country> {
  const text = fold(q);
  const found = [...byCode.values()].filter(
    (country) =>
      withSpellings(fold(country.name)).includes(text) &&
      (million === undefined || million === country.million),
  );
  if (sort !== "name") found.sort((a, b) => a[sort] - b[sort]);
  return toPage(desc ? found.reverse() : found, page);
}
