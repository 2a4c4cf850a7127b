import type { VehicleType } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** An idle vehicle pays nothing. */
export function shortfallCost(leastTasks: VehicleType['leastTasks'], tasks: number): number {
  return leastTasks === undefined || tasks === 0 ? 0 : leastTasks.cost * Math.max(0, leastTasks.count - tasks) ** 2;
}

/** A route pays for having too few tasks. */
export class ShortfallRule implements Rule {
  constructor(private readonly leastTasks: VehicleType['leastTasks']) {}

  check({ last }: Route, verdict: Verdict): void {
    verdict.charge(shortfallCost(this.leastTasks, last - 1), true);
  }
}
