import { remembered } from '../../../base/memo.js';
import { setupTime } from '../../../engine/index.js';
import type { Demand, Task } from '../../../engine/problem.js';
import type { StopsModel, Vehicle } from '../model.js';
import { TIME } from './source.js';

/** The durations of stops and duration groups, each scaled by its vehicle's multiplier and truncated. */
export class Service {
  /** If all vehicles have the same multiplier, it goes into the tasks, and none needs a duration of its own. */
  private readonly common: number | undefined;
  private readonly overrides = new Map<number, ReadonlyMap<number, readonly Demand[]>>();

  constructor({ vehicles }: StopsModel) {
    const [{ durationMultiplier }] = vehicles;
    this.common = vehicles.every((it) => it.durationMultiplier === durationMultiplier) ? durationMultiplier : undefined;
  }

  quantityOf(seconds: number): number {
    return this.common === undefined ? seconds : setupTime(seconds, this.common);
  }

  coefOf({ durationMultiplier }: Vehicle): number {
    return this.common === undefined ? durationMultiplier : 1;
  }

  /** For the tasks whose scaled duration is not whole. */
  overridesOf(coef: number, tasks: readonly Task[]): ReadonlyMap<number, readonly Demand[]> {
    return remembered(this.overrides, coef, () => {
      const overrides = new Map<number, readonly Demand[]>();
      tasks.forEach(({ demands }, task) => {
        const whole = setupTime(demands[TIME].quantity, coef);
        if (demands[TIME].quantity * coef - whole < 1e-9) return;
        overrides.set(task, demands.with(TIME, { ...demands[TIME], quantity: whole / coef }));
      });
      return overrides;
    });
  }
}
