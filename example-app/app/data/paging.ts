export interface Paged<Row> {
  rows: Row[];
  total: number;
  /** The page that was asked for, or the last if that is past the end. */
  page: number;
  pages: number;
}

export function toPage<Row>(all: Row[], wanted: number, size = 20): Paged<Row> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(wanted, pages);
  return {
    rows: all.slice((page - 1) * size, page * size),
    total: all.length,
    page,
    pages,
  };
}
