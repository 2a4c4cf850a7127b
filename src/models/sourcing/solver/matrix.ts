import { groupByKey } from '../../../base/typed-arrays.js';
import type { Terms } from '../network.js';

/** Rows turned into columns: those of column `c` are `start[c]` up to `start[c + 1]`. */
export class Matrix {
  readonly start: Int32Array;
  readonly row: Int32Array;
  readonly coef: Float64Array;

  constructor(rows: readonly { readonly terms: Terms }[], columns: number) {
    const size = rows.reduce((sum, { terms }) => sum + terms.columns.length, 0);
    const [columnAt, rowAt, coefAt] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    let at = 0;
    rows.forEach(({ terms }, row) => {
      columnAt.set(terms.columns, at);
      coefAt.set(terms.coefs, at);
      rowAt.fill(row, at, (at += terms.columns.length));
    });
    const { start, items } = groupByKey(columnAt, columns);
    this.start = start;
    this.row = items.map((item) => rowAt[item]);
    this.coef = Float64Array.from(items, (item) => coefAt[item]);
  }

  /** Just some of the columns, in the form that HiGHS takes. */
  part(columns: Int32Array, numRows: number): SparseColumns {
    const starts = new Int32Array(columns.length + 1);
    columns.forEach((column, i) => (starts[i + 1] = starts[i] + this.start[column + 1] - this.start[column]));
    const [indices, values] = [new Int32Array(starts[columns.length]), new Float64Array(starts[columns.length])];
    for (let i = 0, to = 0; i < columns.length; i++) {
      for (let from = this.start[columns[i]]; to < starts[i + 1]; from++, to++) {
        indices[to] = this.row[from];
        values[to] = this.coef[from];
      }
    }
    return { format: 'csc', numRows, numCols: columns.length, starts, indices, values };
  }

  /** Each column's cost, less what the rows pay for it. */
  reducedCosts(costs: readonly number[], duals: Float64Array): Float64Array {
    const { start, row, coef } = this;
    const reduced = Float64Array.from(costs);
    for (let column = 0; column < reduced.length; column++) {
      for (let at = start[column]; at < start[column + 1]; at++) reduced[column] -= coef[at] * duals[row[at]];
    }
    return reduced;
  }
}

export interface SparseColumns {
  readonly format: 'csc';
  readonly numRows: number;
  readonly numCols: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}
