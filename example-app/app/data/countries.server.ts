import type { StateOf } from "remix-cookie-state";
import type { countryList } from "../state/countries.server";
import { cities, countryNames } from "./cities.server";
import { fold, withSpellings } from "./fold";
import { type Hemisphere, isIn } from "./hemispheres";
import { type Paged, toPage } from "./paging";

export interface Country {
  /** Its code of two letters. */
  id: string;
  name: string;
  cities: number;
  /** Of its cities in the data. */
  population: number;
  /** Whether one of its cities has a million people. */
  million: boolean;
}

/** Names that people search for, beside the ones that are shown. */
const ALSO: Record<string, string> = {
  AE: "UAE",
  CI: "Ivory Coast",
  CZ: "Czech Republic",
  GB: "UK, Great Britain",
  NL: "Holland",
  TR: "Turkey",
  US: "USA, United States of America",
};

function listCountries(hemisphere: Hemisphere): Country[] {
  const byCode = new Map<string, Country>();
  for (const [code, name] of countryNames)
    byCode.set(code, { id: code, name, cities: 0, population: 0, million: false });
  for (const city of cities.filter((city) => isIn(hemisphere, city))) {
    const country = byCode.get(city.code)!;
    country.cities++;
    country.population += city.population;
    country.million ||= city.population >= 1_000_000;
  }
  return [...byCode.values()].filter((country) => country.cities > 0);
}

export function findCountries(
  hemisphere: Hemisphere,
  { q, million, sort, desc, page }: StateOf<typeof countryList>,
): Paged<Country> {
  const text = fold(q);
  const found = listCountries(hemisphere).filter(
    (country) =>
      withSpellings(fold(`${country.name} ${ALSO[country.id] ?? ""}`)).includes(text) &&
      (million === undefined || million === country.million),
  );
  if (sort !== "name") found.sort((a, b) => a[sort] - b[sort]);
  return toPage(desc ? found.reverse() : found, page);
}
