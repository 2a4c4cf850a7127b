import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { whole } from '../plan/wording.js';

const ROWS_AT_ONCE = 100;

export interface Column<Row> {
  readonly head: string;
  readonly cell: (row: Row) => ComponentChildren;
  readonly class?: 'number' | 'chart';
}

/** Shows its first rows, and more when asked. It scrolls sideways on a narrow screen. */
export function Table<Row>({
  label,
  rows,
  columns,
}: {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
}): VNode {
  const [shown, setShown] = useState(ROWS_AT_ONCE);
  return (
    <div class="table-box" tabIndex={0}>
      <table class="runs" aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th class={column.class}>{column.head}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={column.class}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button class="plain" onClick={() => setShown(5 * shown)}>
          Show more of the {whole(rows.length)} rows
        </button>
      )}
    </div>
  );
}
