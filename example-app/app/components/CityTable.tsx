import { Link } from "@remix-run/react";
import {
  type Column,
  createColumnHelper,
  flexRender,
  getCoreRowModel,
  useReactTable,
} from "@tanstack/react-table";
import type { ReactNode } from "react";
import { useCookieState } from "remix-cookie-state/remix";
import type { City } from "../data/cities.server";
import { type ColumnId, TITLES } from "../data/columns";
import type { cityList } from "../state/cities.server";
import { count } from "./format";
import { SetLink } from "./SetLink";

const column = createColumnHelper<City>();
const columns = [
  column.accessor("name", { sortDescFirst: false }),
  column.accessor("country", { sortDescFirst: false }),
  column.accessor("population", { sortDescFirst: true, cell: (cell) => count(cell.getValue()) }),
];

/** The table does not render for each letter of a search. */
const SETTLED = { settled: true };

const alignment = (id: string): string | undefined => (id === "population" ? "number" : undefined);

/** The title sorts by this column, and "+" adds the column to the sorting. */
function Header({ column }: { column: Column<City> }): ReactNode {
  const hook = useCookieState<typeof cityList>("cities", SETTLED);
  const { state } = hook;
  const id = column.id as ColumnId;
  const sorted = column.getIsSorted();
  const own = { id, desc: sorted ? sorted === "asc" : column.getFirstSortDir() === "desc" };
  const turned = state.sort.map((other) => (other.id === id ? own : other));
  const direction = sorted === "desc" ? "descending" : "ascending";
  const place = column.getSortIndex();
  return (
    <th scope="col" className={alignment(id)} aria-sort={place === 0 ? direction : undefined}>
      <SetLink
        hook={hook}
        patch={{ sort: sorted ? turned : [own] }}
        data-sorted={sorted || undefined}
      >
        {TITLES[id]}
      </SetLink>
      {sorted && state.sort.length > 1 && <sup>{place + 1}</sup>}
      {!sorted && (
        <SetLink
          hook={hook}
          patch={{ sort: [...state.sort, own] }}
          className="then"
          aria-label={`Then by ${TITLES[id]}`}
          title={`Then by ${TITLES[id]}`}
        >
          +
        </SetLink>
      )}
    </th>
  );
}

export function CityTable({ cities }: { cities: City[] }): ReactNode {
  const { state, link } = useCookieState<typeof cityList>("cities", SETTLED);
  const table = useReactTable({
    data: cities,
    columns,
    state: {
      sorting: state.sort,
      columnVisibility: Object.fromEntries(state.hidden.map((id) => [id, false])),
    },
    // The loader has sorted and paged the rows.
    manualSorting: true,
    manualPagination: true,
    getRowId: (city) => `${city.id}`,
    getCoreRowModel: getCoreRowModel(),
  });
  return (
    <table>
      <thead>
        <tr>
          {table.getVisibleLeafColumns().map((column) => (
            <Header key={column.id} column={column} />
          ))}
        </tr>
      </thead>
      <tbody>
        {table.getRowModel().rows.map((row) => (
          <tr key={row.id}>
            {row.getVisibleCells().map(({ id, column, getContext }) => (
              <td key={id} className={alignment(column.id)}>
                {column.id === "name" ? (
                  <>
                    <Link
                      id={`city-${row.id}`}
                      to={link({}, `/cities/${row.id}`)}
                      preventScrollReset
                    >
                      {row.original.name}
                    </Link>{" "}
                    {row.original.capital && <span className="badge">capital</span>}
                  </>
                ) : (
                  flexRender(column.columnDef.cell, getContext())
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
