import type { Problem } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** Both tasks of a job are on one route, the pickup first. */
export class PairingRule implements Rule {
  /** By task; 0 for one that is not on the route. */
  private readonly stopOf: Int32Array;

  constructor(problem: Problem) {
    this.stopOf = new Int32Array(problem.tasks.length);
  }

  check({ problem, tasks, last }: Route, verdict: Verdict): void {
    const { stopOf } = this;
    for (let stop = 1; stop < last; stop++) stopOf[tasks[stop]] = stop;
    for (let stop = 1; stop < last; stop++) {
      const pair = problem.jobs[problem.tasks[tasks[stop]].job].tasks;
      if (pair.length === 1) continue;
      const partner = pair[0] === tasks[stop] ? pair[1] : pair[0];
      if (stopOf[partner] === 0) verdict.forbidden(stop, 'pairing', partner);
      else if (stopOf[pair[0]] > stopOf[pair[1]]) verdict.forbidden(stop, 'precedence', partner);
    }
    for (let stop = 1; stop < last; stop++) stopOf[tasks[stop]] = 0;
  }
}
