import type { ModelData } from 'highs';
import { NONE } from '../../../engine/problem.js';
import type { Solution, Solver } from './highs.js';
import type { Program } from './program.js';

/** By gate: how far it is open, from 0 to 1. */
export type Opening = Float64Array;

/** By column: the most that it may carry. `isBlocked` shuts further columns. */
export function boundsAt({ caps, needsCap, gates }: Program, opening: Opening, isBlocked?: Uint8Array): Float64Array {
  // A cap that is not needed would only blur the duals.
  const upper = Float64Array.from(caps, (cap, column) => (isBlocked?.[column] ? 0 : needsCap[column] ? cap : Infinity));
  gates.forEach(({ columns }, gate) => {
    if (opening[gate] < 1)
      for (const column of columns) upper[column] = Math.min(upper[column], opening[gate] * caps[column]);
  });
  return upper;
}

/** The columns that may carry anything, as a linear program of their own. Most are shut, so that is far smaller. */
export function linearPart(
  { costs, rows, matrix }: Program,
  opening: Opening,
  upper: Float64Array,
): { columns: Int32Array; data: ModelData } {
  const columns = new Int32Array(upper.length).map((_, column) => column).filter((column) => upper[column] > 0);
  const data = {
    numCols: columns.length,
    numRows: rows.length,
    colCost: Float64Array.from(columns, (column) => costs[column]),
    colLower: new Float64Array(columns.length),
    colUpper: Float64Array.from(columns, (column) => upper[column]),
    rowLower: Float64Array.from(rows, ({ lower }) => lower),
    rowUpper: Float64Array.from(rows, (row) => (row.gate === NONE ? row.upper : row.upper * opening[row.gate])),
    matrix: matrix.part(columns, rows.length),
  };
  return { columns, data };
}

/** The cheapest flows within those bounds, whatever the choices say. The objective has no fixed costs. */
export function solveFlows(solver: Solver, program: Program, opening: Opening, upper: Float64Array): Solution {
  const { columns, data } = linearPart(program, opening, upper);
  const solution = solver.solveLinear(data);
  return { ...solution, values: spread(solution.values, columns, upper.length) };
}

/** The values of some columns, among all. */
export function spread(part: Float64Array, columns: Int32Array, count: number): Float64Array {
  const values = new Float64Array(count);
  columns.forEach((column, i) => (values[column] = part[i]));
  return values;
}
