import { remembered } from '../../base/memo.js';
import { Referee } from '../evaluate/referee.js';
import { Layout } from '../layout/layout.js';
import type { Breach, PlanSchedule } from '../plan.js';
import type { Problem } from '../problem.js';
import { bestAttempt, type Candidate } from './attempt.js';
import { Sketch } from './sketch.js';

/** The best way for one vehicle to take on a job: the cheapest if it can, or else the one that breaks least. */
export interface Prospect {
  readonly breaches: readonly Breach[];
  /** To the route's own cost. */
  readonly addedCost: number;
  readonly tasks: readonly number[];
  /** Time ran out before every position was tried. */
  readonly isCutShort: boolean;
}

/** Asks each vehicle of a plan in turn about the jobs that are left out. */
export class Prospects {
  private readonly layout: Layout;
  private readonly candidates = new Map<number, Candidate>();

  constructor(
    private readonly problem: Problem,
    private readonly schedule: PlanSchedule,
  ) {
    this.layout = new Layout(new Referee(problem));
  }

  /** No further position is tried after `until`, on `clock()`. */
  of(job: number, vehicle: number, until: number): Prospect {
    const attempt = bestAttempt(this.layout, this.candidateOf(vehicle), job, Infinity, until, Infinity);
    const { breaches, addedCost, tasks, isCutShort } = attempt;
    return { breaches, addedCost, tasks, isCutShort };
  }

  private candidateOf(vehicle: number): Candidate {
    return remembered(this.candidates, vehicle, () => {
      const { tasks = [], cost = 0 } = this.schedule.routes.find((route) => route.vehicle === vehicle) ?? {};
      const profile = this.layout.profiles[this.problem.vehicles[vehicle]];
      return { sketch: new Sketch(this.layout, profile, tasks), cost, vehicles: 1 };
    });
  }
}
