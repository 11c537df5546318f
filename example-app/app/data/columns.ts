export const COLUMNS = ["name", "country", "population"] as const;
export const OPTIONAL_COLUMNS = ["country", "population"] as const;
export const PAGE_SIZES = [20, 50, 100] as const;

export type ColumnId = (typeof COLUMNS)[number];

export const TITLES: Record<ColumnId, string> = {
  name: "City",
  country: "Country",
  population: "Population",
};

export function shownColumns(hidden: readonly ColumnId[]): ColumnId[] {
  return COLUMNS.filter((id) => !hidden.includes(id));
}
