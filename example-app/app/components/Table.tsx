import type { ReactNode } from "react";

export interface Column<Row> {
  id: string;
  title: ReactNode;
  cell(row: Row): ReactNode;
  isNumber?: boolean;
  /** It is absent unless the rows are sorted by this column. */
  desc?: boolean | undefined;
}

export function Table<Row extends { id: string | number }>(props: {
  rows: Row[];
  columns: Column<Row>[];
}): ReactNode {
  const { rows, columns } = props;
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ id, title, isNumber, desc }) => {
            const order = desc === undefined ? undefined : desc ? "descending" : "ascending";
            return (
              <th key={id} scope="col" data-number={isNumber} aria-sort={order}>
                {title}
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {columns.map(({ id, cell, isNumber }) => (
              <td key={id} data-number={isNumber}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
