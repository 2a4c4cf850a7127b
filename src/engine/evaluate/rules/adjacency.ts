import { allows, NONE, type Task } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

export function constrainsNeighbours(task: Task): boolean {
  return task.firstInTrip || task.lastInTrip || task.predecessors !== undefined || task.successors !== undefined;
}

/** What may stand directly before and after a task. A shift stop always may. */
export class AdjacencyRule implements Rule {
  check({ problem, tasks, last }: Route, verdict: Verdict): void {
    for (let stop = 1; stop < last; stop++) {
      const task = problem.tasks[tasks[stop]];
      const before = tasks[stop - 1];
      const after = tasks[stop + 1];
      if (before !== NONE) {
        if (task.firstInTrip && problem.tasks[before].isPickup === task.isPickup)
          verdict.forbidden(stop, 'trip', before);
        if (!allows(task.predecessors, before)) verdict.forbidden(stop, 'predecessor', before);
      }
      if (after !== NONE) {
        if (task.lastInTrip && problem.tasks[after].isPickup === task.isPickup) verdict.forbidden(stop, 'trip', after);
        if (!allows(task.successors, after)) verdict.forbidden(stop, 'successor', after);
      }
    }
  }
}
