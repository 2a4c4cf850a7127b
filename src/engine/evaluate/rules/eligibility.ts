import { allows, type Job, type VehicleType } from '../../problem.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** A job that names the compartments it may use cannot go on a vehicle that has none. */
export function lacksCompartments(job: Job, type: VehicleType): boolean {
  return type.compartments === undefined && job.compartments?.inclusive === true;
}

/** Whether each job may go on this vehicle at all. */
export class EligibilityRule implements Rule {
  constructor(private readonly type: number) {}

  check(route: Route, verdict: Verdict): void {
    const { jobs, tasks } = route.problem;
    for (let stop = 1; stop < route.last; stop++) {
      const job = jobs[tasks[route.tasks[stop]].job];
      if (!allows(job.vehicleTypes, this.type)) verdict.forbidden(stop, 'vehicle');
      if (lacksCompartments(job, route.type)) verdict.forbidden(stop, 'compartment-relation');
    }
  }
}
