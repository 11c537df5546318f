const PAGE_SIZE = 20;

export interface Paged<Row> {
  rows: Row[];
  total: number;
  /** The page that was asked for, or the last if that is past the end. */
  page: number;
  pages: number;
}

export function toPage<Row>(all: Row[], wanted: number): Paged<Row> {
  const pages = Math.max(1, Math.ceil(all.length / PAGE_SIZE));
  const page = Math.min(wanted, pages);
  return {
    rows: all.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    total: all.length,
    page,
    pages,
  };
}
