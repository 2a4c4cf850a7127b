import { evaluatorOf } from '../evaluate/plan.js';
import type { Plan } from '../plan.js';
import { NONE, type Problem } from '../problem.js';
import type { Spread } from './calendar.js';

/** A spread below this share of the work is what rounding leaves of none. */
const NEGLIGIBLE = 1e-10;

/** How unevenly workloads are shared out. It follows them as they change. */
export class Balance {
  /** By spread: the workloads of its cells, and its value, which is NaN while that is out of date. */
  private readonly loads: readonly Float64Array[];
  private readonly values: Float64Array;
  /** By vehicle. */
  private readonly cellsOf: { readonly spread: number; readonly cell: number }[][];

  constructor(
    private readonly spreads: readonly Spread[],
    vehicles: number,
  ) {
    this.loads = spreads.map(({ cells }) => new Float64Array(cells.length));
    this.values = new Float64Array(spreads.length);
    this.cellsOf = Array.from({ length: vehicles }, () => []);
    spreads.forEach(({ cells }, spread) =>
      cells.forEach((it, cell) => it.vehicles.forEach((vehicle) => this.cellsOf[vehicle].push({ spread, cell }))),
    );
  }

  add(vehicle: number, workload: number): void {
    for (const { spread, cell } of this.cellsOf[vehicle]) {
      this.loads[spread][cell] += workload;
      this.values[spread] = NaN;
    }
  }

  value(): number {
    const { values, spreads, loads } = this;
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) values[i] = valueOf(spreads[i], loads[i]);
      sum += values[i];
    }
    return sum;
  }
}

function valueOf({ factor, cells }: Spread, loads: Float64Array): number {
  let [work, weights, squares] = [0, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    work += loads[i];
    weights += cells[i].weight;
  }
  for (let i = 0; i < cells.length; i++) squares += (loads[i] - (cells[i].weight * work) / weights) ** 2;
  const spread = Math.sqrt(squares / cells.length);
  return spread > NEGLIGIBLE * work ? factor * spread : 0;
}

/** Of a problem with a calendar. */
export function balanceOf(problem: Problem, plan: Plan): number {
  const balance = new Balance(problem.calendar!.spreads, problem.vehicles.length);
  for (const route of plan) balance.add(route.vehicle, workloadOf(problem, route));
  return balance.value();
}

export function workloadOf(problem: Problem, { vehicle, tasks }: Plan[number]): number {
  const { workDimension } = problem.calendar!;
  if (workDimension === NONE || tasks.length === 0) return tasks.length;
  return evaluatorOf(problem).amountOn(workDimension, problem.vehicles[vehicle], tasks);
}
