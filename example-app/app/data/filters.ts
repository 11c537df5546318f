/** A sorting or a page size hides no row, and so is no filter. */
export function isFilter(field: string): boolean {
  return !["sort", "desc", "size"].includes(field);
}

/** Whether a filter came from the cookie. `view.restored` would also count a sorting or a hidden column. */
export function hasRestoredFilters(view: {
  chosen: readonly string[];
  sources: Record<string, string>;
}): boolean {
  return view.chosen.some((field) => isFilter(field) && view.sources[field] === "cookie");
}
