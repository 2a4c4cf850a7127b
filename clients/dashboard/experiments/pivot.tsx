import type { VNode } from 'preact';
import { assignments, exact } from '../apps/parts.js';
import type { experimentApi } from '../lab-contract.js';
import { Table, type Column } from '../widgets/table.js';

/** With more, they are the rows, and the inputs are the columns. */
const MOST_COMBINATIONS_ACROSS = 12;
const MOST_COLUMNS = 100;

/** A scenario test's means, by input and by combination. */
export function Pivot({ cells, indicator }: { cells: readonly experimentApi.PivotRow[]; indicator: string }): VNode {
  const hasMany = cells.some(({ scenarioId }) => scenarioId !== cells[0].scenarioId);
  const labelled = cells.map((cell) => ({
    input: cell.inputId,
    combination:
      [hasMany ? cell.scenarioId : '', assignments(cell.options)].filter(Boolean).join(': ') ||
      'as the instance has them',
    mean: cell.means[indicator],
  }));
  const means = new Map(labelled.map(({ input, combination, mean }) => [`${input} ${combination}`, mean]));
  const inputs = [...new Set(labelled.map(({ input }) => input))];
  const combinations = [...new Set(labelled.map(({ combination }) => combination))];
  const isTurned = combinations.length > Math.max(MOST_COMBINATIONS_ACROSS, inputs.length);
  const [rows, heads] = isTurned ? [combinations, inputs] : [inputs, combinations];
  const columns = heads.slice(0, MOST_COLUMNS).map((head): Column<string> => ({
    head,
    class: 'number',
    cell: (row) => exact(means.get(isTurned ? `${head} ${row}` : `${row} ${head}`)),
  }));
  return (
    <>
      <h2>Mean {indicator} by input and options</h2>
      <Table
        label="Pivot"
        rows={rows}
        columns={[{ head: isTurned ? 'Options' : 'Input', cell: (row) => row }, ...columns]}
      />
    </>
  );
}
