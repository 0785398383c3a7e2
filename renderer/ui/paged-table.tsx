import { ActionIcon } from '@mantine/core';
import { IconChevronLeft, IconChevronRight } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import './paged-table.css';

/** Thousands of rows at once would stall the window. */
const PAGE_ROWS = 50;

export interface Column<Row> {
  title: string;
  cell(row: Row): ReactNode;
  /** Lets the table be sorted by it. */
  rank?(row: Row): number;
}

interface PagedTableProps<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  isCurrent?(row: Row): boolean;
}

export function PagedTable<Row>({ label, rows, columns, isCurrent }: PagedTableProps<Row>) {
  const [order, setOrder] = useState({ column: -1, way: 1 });
  const [wantedFirst, setFirst] = useState(0);
  const first = wantedFirst < rows.length ? wantedFirst : 0;
  const last = Math.min(first + PAGE_ROWS, rows.length);
  const rank = columns[order.column]?.rank;
  const sorted = rank ? rows.toSorted((a, b) => order.way * (rank(a) - rank(b) || 0)) : rows;

  function sortBy(column: number): void {
    setOrder({ column, way: order.column === column ? -order.way : 1 });
    setFirst(0);
  }
  return (
    <div className="table-frame">
      <div key={first} className="table-scroll" role="group" aria-label={label} tabIndex={0}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th
                  key={column.title}
                  scope="col"
                  aria-sort={index !== order.column ? undefined : order.way > 0 ? 'ascending' : 'descending'}
                >
                  {column.rank ? (
                    <button type="button" onClick={() => sortBy(index)}>
                      {column.title}
                    </button>
                  ) : (
                    column.title
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {sorted.slice(first, last).map((row, index) => (
              <tr key={index} aria-current={isCurrent?.(row) || undefined}>
                {columns.map(({ title, cell }) => (
                  <td key={title}>{cell(row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > PAGE_ROWS && (
        <div className="table-pages help">
          {first + 1}–{last} of {rows.length}
          <ActionIcon
            size="sm"
            aria-label="Previous rows"
            disabled={first === 0}
            onClick={() => setFirst(first - PAGE_ROWS)}
          >
            <IconChevronLeft size={14} />
          </ActionIcon>
          <ActionIcon
            size="sm"
            aria-label="Next rows"
            disabled={last === rows.length}
            onClick={() => setFirst(last)}
          >
            <IconChevronRight size={14} />
          </ActionIcon>
        </div>
      )}
    </div>
  );
}
