import { isKept, LEAST_AMOUNT } from '../costing.js';
import { Matrix } from './matrix.js';
import type { Solver } from './highs.js';
import type { Impasse } from './messages.js';
import type { Program } from './program.js';

/** Which hard limits cannot hold: those that the nearest plan misses, and those that hold it back. If all can, the solver is at fault. */
export function conflictOf(solver: Solver, { rows, balances, network, costs }: Program): Impasse {
  const count = network.limits.length;
  const slack = (limit: number): number => costs.length + 2 * limit;
  const elastic = rows.slice(0, balances + count).map(({ terms, ...row }, at) => {
    if (at < balances) return { terms, ...row };
    return {
      ...row,
      terms: {
        columns: [...terms.columns, slack(at - balances), slack(at - balances) + 1],
        coefs: [...terms.coefs, 1, -1],
      },
    };
  });
  const columns = Int32Array.from({ length: slack(count) }, (_, column) => column);
  const { values, duals } = solver.solveLinear({
    numCols: columns.length,
    numRows: elastic.length,
    colCost: Float64Array.from(columns, (column) => +(column >= costs.length)),
    colLower: new Float64Array(columns.length),
    colUpper: new Float64Array(columns.length).fill(Infinity),
    rowLower: elastic.map(({ lower }) => lower),
    rowUpper: elastic.map(({ upper }) => upper),
    matrix: new Matrix(elastic, columns.length).part(columns, elastic.length),
  });
  const misses = network.limits.map((_, limit) => ({ limit, by: values[slack(limit)] - values[slack(limit) + 1] }));
  const others = misses
    .filter(({ limit, by }) => by === 0 && Math.abs(duals[balances + limit]) > 1e-9)
    .map(({ limit }) => limit);
  const missed = misses.filter(({ by }) => Math.abs(by) > 0);
  return missed.length > 0 ? { cause: 'limits', missed, others } : { cause: 'arithmetic' };
}

/** The choices that stand in the way of flows that keep the hard limits. */
export function brokenChoices({ choices }: Program['network'], amounts: Float64Array): number[] {
  return [...choices.keys()].filter((choice) => !isKept(choices[choice], amounts));
}

/** The columns that carry the most, in a plan or a direction that earns without end. */
export function runawayOf(amounts: Float64Array): Impasse {
  const most = amounts.reduce((a, b) => Math.max(a, b), 0);
  return {
    cause: 'unbounded',
    columns: [...amounts.keys()].filter((column) => amounts[column] > Math.max(LEAST_AMOUNT, 1e-4 * most)),
  };
}
