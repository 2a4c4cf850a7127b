import type { Breach, BreachKind, DimensionSchedule, TakenBreak } from '../plan.js';
import { NONE } from '../problem.js';
import type { Route } from './route.js';

/** A breach with its size, in the unit of its limit, or 1 where it has none. */
export interface SizedBreach extends Breach {
  readonly excess: number;
}

/** What a report needs beyond the cost. */
export interface Details {
  readonly dimensions: DimensionSchedule[];
  readonly breaks: TakenBreak[];
  readonly compartments: number[];
}

/**
 * A `hasty` verdict is exact on a feasible route, but may stop at any breach. A `rough` one also makes do with a good
 * start time rather than the best, so it can overprice a route or refuse it, but never passes an infeasible one.
 */
export type Rigour = 'full' | 'hasty' | 'rough';

/** What the rules find on one route. It is reused. */
export class Verdict {
  cost = 0;
  /** The part of the cost that is not a sum over legs and stops, such as slack, tardiness and breaks. */
  runningCost = 0;
  /** The part of that which further tasks could do away with, slack aside. */
  savableCost = 0;
  /** The surcharges that the route pays, as bits. */
  surcharged = 0;
  readonly breaches: SizedBreach[] = [];
  rigour: Rigour = 'full';
  details: Details | undefined = undefined;

  reset(rigour: Rigour, details?: Details): void {
    this.cost = this.runningCost = this.savableCost = this.surcharged = 0;
    if (this.breaches.length > 0) this.breaches.length = 0;
    this.rigour = rigour;
    this.details = details;
  }

  /** Adds a running cost. */
  charge(cost: number, isSavable: boolean): void {
    this.cost += cost;
    this.runningCost += cost;
    if (isSavable) this.savableCost += cost;
  }

  overLimit(stop: number, kind: BreachKind, dimension: number, limit: number, value: number): void {
    this.breaches.push({ stop, kind, dimension, limit, value, otherTask: NONE, excess: Math.abs(value - limit) });
  }

  forbidden(stop: number, kind: BreachKind, otherTask = NONE, dimension = NONE): void {
    this.breaches.push({ stop, kind, dimension, limit: NONE, value: NONE, otherTask, excess: 1 });
  }
}

/** One part of what a route means: it adds its costs and breaches to the verdict. */
export interface Rule {
  check(route: Route, verdict: Verdict): void;
}
