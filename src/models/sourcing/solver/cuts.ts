// Any prices on the rows give a floor under the cost of every opening, which is linear in the opening: a Benders cut.
import { NONE } from '../../../engine/problem.js';
import type { Opening } from './flows.js';
import type { Gate, Program } from './program.js';

/** The flows of an opening cost at least the constant, plus each gate's slope times its share. No slope is above 0. */
export interface Cut {
  readonly constant: number;
  readonly slopes: Float64Array;
}

export function heightOf({ constant, slopes }: Cut, opening: Opening): number {
  return slopes.reduce((sum, slope, gate) => sum + slope * opening[gate], constant);
}

/** From the duals of the flows at an opening, whose bounds were `upper`. */
export function cutAt(program: Program, opening: Opening, upper: Float64Array, given: Float64Array): Cut {
  const { rows, gates, caps, matrix, costs } = program;
  const isShut = (gate: number): boolean => gate !== NONE && opening[gate] === 0;
  const duals = given.map((dual, row) =>
    isShut(rows[row].gate) || !Number.isFinite(dual > 0 ? rows[row].lower : rows[row].upper) ? 0 : dual,
  );
  const reduced = matrix.reducedCosts(costs, duals);
  const raise = (row: number, amount: number): void => {
    const { columns, coefs } = rows[row].terms;
    duals[row] += amount;
    for (let i = 0; i < columns.length; i++) reduced[columns[i]] -= amount * coefs[i];
  };
  // The solver saw nothing of what is shut, and left its rows at any price. The best ones make the cut far tighter.
  for (let sweep = 0; sweep < 2; sweep++)
    for (let row = 0; row < program.balances; row++) raise(row, supplyPrice(program, row, upper, reduced));
  gates.forEach(({ capacities }, gate) => {
    if (isShut(gate))
      for (const capacity of capacities) raise(capacity.row, -scarcityPrice(program, capacity, reduced));
  });

  const slopes = new Float64Array(gates.length);
  let constant = 0;
  rows.forEach(({ lower, upper: most, gate }, row) => {
    if (gate !== NONE) slopes[gate] += duals[row] * most;
    else if (duals[row] !== 0) constant += duals[row] * (duals[row] > 0 ? lower : most);
  });
  const tightest = tightestGates(program, opening);
  for (let column = 0; column < reduced.length; column++) {
    if (reduced[column] >= -NOISE * (1 + Math.abs(costs[column]))) continue;
    if (tightest[column] === NONE) constant += reduced[column] * caps[column];
    else slopes[tightest[column]] += reduced[column] * caps[column];
  }
  return { constant, slopes };
}

/** A reduced cost this near to 0 is 0 but for rounding. */
const NOISE = 1e-9;

/** For a stock that nothing may leave: what its cheapest supply costs beyond its price. Otherwise 0. */
function supplyPrice({ rows }: Program, row: number, upper: Float64Array, reduced: Float64Array): number {
  const { columns, coefs } = rows[row].terms;
  let least = Infinity;
  for (let i = 0; i < columns.length; i++) {
    if (coefs[i] > 0) least = Math.min(least, reduced[columns[i]] / coefs[i]);
    else if (upper[columns[i]] > 0) return 0;
  }
  return least < Infinity ? least : 0;
}

/** What the first unit that would not fit is worth, if the capacity went to the most gainful columns. */
function scarcityPrice(
  { rows, caps }: Program,
  { row, penalty }: Gate['capacities'][number],
  reduced: Float64Array,
): number {
  const { terms, upper } = rows[row];
  const gainful: { worth: number; room: number }[] = [];
  terms.columns.forEach((column, i) => {
    if (terms.coefs[i] > 0 && reduced[column] < 0)
      gainful.push({ worth: -reduced[column] / terms.coefs[i], room: terms.coefs[i] * caps[column] });
  });
  if (gainful.reduce((sum, { room }) => sum + room, 0) <= upper) return 0;
  let left = upper;
  return Math.min(
    penalty,
    gainful.sort((a, b) => b.worth - a.worth).find(({ room }) => (left -= room) < 0)?.worth ?? 0,
  );
}

/** By column: the least open of its gates, or NONE. */
function tightestGates({ gates, costs }: Program, opening: Opening): Int32Array {
  const tightest = new Int32Array(costs.length).fill(NONE);
  gates.forEach(({ columns }, gate) => {
    for (const column of columns)
      if (tightest[column] === NONE || opening[gate] < opening[tightest[column]]) tightest[column] = gate;
  });
  return tightest;
}
