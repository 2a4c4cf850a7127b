import type { Placement } from '../insertion/shortlist.js';
import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { Balance } from './balance.js';

/** A made-up cost on the part of a solution's balance that is above a target. */
export class Evenness {
  /** 0 while the search goes by cost alone. Workloads are then not followed. */
  price = 0;
  target = 0;
  readonly balance: Balance;
  private readonly layout: Layout;
  /** By vehicle: what `balance` has been told. */
  private readonly workloads: Float64Array;
  private readonly stale = new Set<Tour>();

  constructor(private readonly solution: Solution) {
    const { problem } = (this.layout = solution.layout);
    this.balance = new Balance(problem.calendar?.spreads ?? [], problem.vehicles.length);
    this.workloads = new Float64Array(problem.vehicles.length);
  }

  /** Call it before each commit or rollback while there is a price. */
  noteTouched(): void {
    const { touched, touchedCount } = this.solution;
    for (let i = 0; i < touchedCount; i++) this.stale.add(touched[i]);
  }

  /** Brings `balance` up to date with the tours that have changed, or with those given. */
  update(tours?: readonly Tour[]): void {
    this.noteTouched();
    for (const tour of tours ?? this.stale) {
      const workload = this.workloadOf(tour);
      this.balance.add(tour.index, workload - this.workloads[tour.index]);
      this.workloads[tour.index] = workload;
    }
    this.stale.clear();
  }

  cost(): number {
    return this.price * Math.max(0, this.balance.value() - this.target);
  }

  /** Of a visit. */
  meanWorkload(): number {
    return this.workloads.reduce((sum, workload) => sum + workload, 0) / this.layout.days.visits;
  }

  addedWorkload(job: number, { tour, first, firstAfter, second, secondAfter }: Placement): number {
    const { next, place } = this.solution.chains;
    const leg = (from: number, to: number): number => tour!.profile.work?.between(place[from], place[to]) ?? 0;
    const detour = (after: number, node: number, before: number): number =>
      leg(after, node) + leg(node, before) - leg(after, before);
    let legs = detour(firstAfter, first, next[firstAfter]) + (tour!.isIdle ? leg(tour!.start, tour!.end) : 0);
    if (second !== NONE) legs += detour(secondAfter, second, next[secondAfter === first ? firstAfter : secondAfter]);
    return legs * tour!.profile.workRate + this.serviceOf(tour!, job) + (tour!.isIdle ? this.shiftService(tour!) : 0);
  }

  private workloadOf(tour: Tour): number {
    if (tour.isIdle) return 0;
    const { next, place } = this.solution.chains;
    const { jobOf, firstNode } = this.layout;
    const { work, workRate } = tour.profile;
    let sum = this.shiftService(tour);
    for (let node = tour.start; node !== tour.end; node = next[node]) {
      if (work !== undefined) sum += work.between(place[node], place[next[node]]) * workRate;
      if (node !== tour.start && firstNode[jobOf[node]] === node) sum += this.serviceOf(tour, jobOf[node]);
    }
    return sum;
  }

  private serviceOf({ profile: { type } }: Tour, job: number): number {
    const { jobs, tasks, calendar } = this.layout.problem;
    const d = calendar!.workDimension;
    if (d === NONE) return jobs[job].tasks.length;
    let sum = 0;
    for (const task of jobs[job].tasks) sum += (type.taskOverrides.get(task) ?? tasks[task].demands)[d].quantity;
    return sum * type.dimensions[d].taskCoef;
  }

  private shiftService({ profile: { type } }: Tour): number {
    const d = this.layout.problem.calendar!.workDimension;
    return d === NONE
      ? 0
      : (type.start.demands[d].quantity + (type.end?.demands[d].quantity ?? 0)) * type.dimensions[d].taskCoef;
  }
}
