import type { Job, Problem } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** All tasks of a job are on one route, and in their order: a pickup before its dropoff. */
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
      const job = problem.jobs[problem.tasks[tasks[stop]].job];
      const pair = job.tasks;
      if (job.order !== undefined) this.checkInBundle(job, tasks[stop], verdict);
      if (job.order !== undefined || pair.length === 1) continue;
      const partner = pair[0] === tasks[stop] ? pair[1] : pair[0];
      if (stopOf[partner] === 0) verdict.forbidden(stop, 'pairing', partner);
      else if (stopOf[pair[0]] > stopOf[pair[1]]) verdict.forbidden(stop, 'precedence', partner);
    }
    for (let stop = 1; stop < last; stop++) stopOf[tasks[stop]] = 0;
  }

  private checkInBundle({ tasks, order = [] }: Job, task: number, verdict: Verdict): void {
    const { stopOf } = this;
    const missing = tasks.find((other) => stopOf[other] === 0);
    if (missing !== undefined) verdict.forbidden(stopOf[task], 'pairing', missing);
    for (const [earlier, later] of order) {
      if (later === task && stopOf[earlier] > stopOf[task]) verdict.forbidden(stopOf[task], 'precedence', earlier);
    }
  }
}
