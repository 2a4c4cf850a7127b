import type { Plan, PlanSchedule } from '../plan.js';
import type { Problem } from '../problem.js';
import { balanceOf } from './balance.js';

const MOST_POINTS = 20;

export interface FrontierPoint {
  /** In order of vehicle. */
  readonly plan: Plan;
  readonly cost: number;
  readonly balance: number;
  /** Of the jobs that it leaves out, whether or not that is part of `cost`. */
  readonly penalty: number;
}

export function pointOf(problem: Problem, { routes, unserved, cost }: PlanSchedule): FrontierPoint {
  const plan = routes.map(({ vehicle, tasks }) => ({ vehicle, tasks }));
  return {
    plan,
    cost: problem.calendar!.hidesPenalties ? routes.reduce((sum, route) => sum + route.cost, 0) : cost,
    balance: balanceOf(problem, plan),
    penalty: unserved.reduce((sum, job) => sum + problem.jobs[job].penalty, 0),
  };
}

/**
 * The plans that no other beats on both cost and balance. A plan whose routes are still rough may be better balanced
 * just because of its detours, so it is listed only while it is the cheapest.
 */
export class Frontier {
  /** Costs rise and balances fall strictly, as 32-bit floats. */
  points: readonly FrontierPoint[];
  private settled: readonly FrontierPoint[] = [];

  constructor(private cheapest: FrontierPoint) {
    this.points = [cheapest];
  }

  /** Returns whether the list has changed. */
  add(point: FrontierPoint, isCheapest: boolean, isSettled: boolean): boolean {
    if (isCheapest) this.cheapest = point;
    const servesEnough = ({ penalty }: FrontierPoint): boolean => penalty <= this.cheapest.penalty * (1 + 1e-12);
    this.settled = thinned(undominated([...this.settled, ...(isSettled ? [point] : [])].filter(servesEnough)));
    const before = this.points;
    this.points = thinned(undominated([this.cheapest, ...this.settled]));
    return this.points.length !== before.length || this.points.some((it, at) => it !== before[at]);
  }
}

function undominated(points: FrontierPoint[]): FrontierPoint[] {
  const { fround } = Math;
  const kept: FrontierPoint[] = [];
  for (const point of points.sort((a, b) => fround(a.cost) - fround(b.cost) || fround(a.balance) - fround(b.balance))) {
    if (kept.length === 0 || fround(point.balance) < fround(kept.at(-1)!.balance)) kept.push(point);
  }
  return kept;
}

/** Drops the inner points that alone beat the least area. */
function thinned(points: FrontierPoint[]): FrontierPoint[] {
  while (points.length > MOST_POINTS) {
    const areas = points
      .slice(1, -1)
      .map((it, at) => (points[at + 2].cost - it.cost) * (points[at].balance - it.balance));
    points.splice(1 + Math.max(0, areas.indexOf(Math.min(...areas))), 1);
  }
  return points;
}
