import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** A vehicle loads only when it is empty, and then at one location. */
export class ShuttleRule implements Rule {
  check({ problem, tasks, locations, last }: Route, verdict: Verdict): void {
    for (let stop = 1, aboard = 0; stop < last; stop++) {
      const { isPickup } = problem.tasks[tasks[stop]];
      const isLoading =
        aboard > 0 && problem.tasks[tasks[stop - 1]].isPickup && locations[stop - 1] === locations[stop];
      if (isPickup && aboard > 0 && !isLoading) verdict.forbidden(stop, 'trip', tasks[stop - 1]);
      aboard += isPickup ? 1 : -1;
    }
  }
}
