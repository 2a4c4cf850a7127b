import type { Commitments } from '../commitments.js';
import { hasPreload } from '../evaluate/rules/dimension.js';
import type { Problem } from '../problem.js';
import { compartmentBounds, type LoadBound } from './compartment-bounds.js';
import { isLevel, unloadsOnlyItsOwn } from './levels.js';
import { leastOf, mostOf, type Variants } from './variants.js';

/** What each job has on board, on levels and on the capacity dimensions where adding a job can only add to the load. */
export class JobLoads {
  /** The dimensions tracked. */
  readonly dimensions: readonly number[];
  /** What compartments imply. These are tracked too, after the dimensions. */
  readonly bounds: readonly LoadBound[];
  /** The levels that could fall below zero. Each is tracked once more, last of all, with its sign turned. */
  readonly floors: readonly number[];
  /** How many numbers each job, node or route has. Never 0, so that hot loops can always read the first. */
  readonly width: number;
  /** By job and tracked dimension: the least room that it needs, before the vehicle's `taskCoef`. */
  readonly amount: Float64Array;
  /** By task and tracked dimension: what doing it adds to the load. */
  readonly change: Float64Array;
  /** By tracked dimension: it is a level, so nothing is on board from the start. */
  readonly isLevel: Uint8Array;
  /** By job: it is a pair that leaves some level other than it found it. */
  readonly hasRemainder: Uint8Array;
  /** By tracked dimension: one over the mean amount, which turns an amount into a number of typical jobs. */
  readonly perTypicalJob: Float64Array;
  /** Alongside `amount`: the job is a single stop that takes it on, rather than one that drops it off. */
  readonly isCollected: Uint8Array;
  /** By job: its true load can be more than its amount. */
  readonly isInexact: Uint8Array;
  /** The capacity dimensions that only the evaluator can follow. */
  readonly untracked = new Set<number>();
  /** The tracked dimensions on which some job is inexact. */
  readonly inexactDimensions = new Set<number>();

  constructor(
    private readonly problem: Problem,
    private readonly variants: Variants,
    commitments: Commitments,
  ) {
    const { jobs, tasks, vehicleTypes } = problem;
    const capacities = problem.dimensions.flatMap(({ kind }, d) => (kind === 'capacity' ? [d] : []));
    const ofTasksAlone = capacities.filter((d) => this.goesByTasks(d));
    const levels = ofTasksAlone.filter((d) => isLevel(problem, variants, d));
    const rising = ofTasksAlone.filter((d) => levels.includes(d) || this.onlyRises(d));
    for (const d of capacities) if (!rising.includes(d)) this.untracked.add(d);
    this.floors = levels.filter((d) => !jobs.every((job) => unloadsOnlyItsOwn(problem, job, d)));
    this.bounds = rising.flatMap((d) => compartmentBounds(problem, d));
    this.dimensions = rising.filter(
      (d) =>
        vehicleTypes.some((type) => type.dimensions[d].capacity < Infinity) ||
        this.bounds.some((it) => it.dimension === d),
    );
    this.width = Math.max(1, this.dimensions.length + this.bounds.length + this.floors.length);
    this.amount = new Float64Array(jobs.length * this.width);
    this.isCollected = new Uint8Array(jobs.length * this.width);
    this.isInexact = new Uint8Array(jobs.length);
    this.change = new Float64Array(tasks.length * this.width);
    this.isLevel = new Uint8Array(this.width);
    this.hasRemainder = new Uint8Array(jobs.length);
    this.dimensions.forEach((d, k) => {
      if (levels.includes(d)) return this.readLevel(d, k, 1);
      for (let job = 0; job < jobs.length; job++) if (commitments.isTorn[job] === 0) this.readJob(job, d, k);
    });
    this.bounds.forEach((bound, i) => this.readBound(bound, this.dimensions.length + i));
    this.floors.forEach((d, i) => this.readLevel(d, this.width - this.floors.length + i, -1));
    for (let k = 0; k < this.width; k++) if (this.isLevel[k] === 0) this.noteChanges(k);
    this.perTypicalJob = Float64Array.from({ length: this.width }, (_, k) => {
      const total = jobs.reduce((sum, _, job) => sum + this.amount[job * this.width + k], 0);
      return total > 0 ? jobs.length / total : 1;
    });
  }

  private readJob(job: number, d: number, k: number): void {
    const { tasks } = this.problem.jobs[job];
    const [least, most] = this.rangeOf(tasks[0], d);
    const at = job * this.width + k;
    let isExact = least === most;
    if (tasks.length === 1) {
      this.amount[at] = Math.max(0, least, -most);
      this.isCollected[at] = least > 0 ? 1 : 0;
    } else {
      const [lowest, highest] = this.rangeOf(tasks[1], d);
      this.amount[at] = Math.max(0, -highest);
      isExact &&= lowest === highest && least === -highest;
    }
    if (isExact) return;
    this.isInexact[job] = 1;
    this.inexactDimensions.add(d);
  }

  private readLevel(d: number, k: number, sign: number): void {
    const { width, change } = this;
    const onlyRises = !this.floors.includes(d);
    this.isLevel[k] = 1;
    this.problem.jobs.forEach(({ tasks, order }, job) => {
      let total = 0;
      for (const task of tasks) {
        total += change[task * width + k] = sign * this.problem.tasks[task].demands[d].quantity;
        if (onlyRises) this.amount[job * width + k] = Math.max(this.amount[job * width + k], change[task * width + k]);
      }
      this.isCollected[job * width + k] = +(tasks.length === 1);
      if (tasks.length === 2 && order === undefined && total !== 0) this.hasRemainder[job] = 1;
    });
  }

  private noteChanges(k: number): void {
    const { width, amount, isCollected } = this;
    this.problem.jobs.forEach(({ tasks }, job) => {
      for (const task of tasks) {
        const loads = isCollected[job * width + k] === 1 || (tasks.length === 2 && task === tasks[0]);
        this.change[task * width + k] = loads ? amount[job * width + k] : -amount[job * width + k];
      }
    });
  }

  private readBound(bound: LoadBound, k: number): void {
    const base = this.dimensions.indexOf(bound.dimension);
    for (let job = 0, at = 0; at < this.amount.length; job++, at += this.width) {
      this.amount[at + k] = this.amount[at + base] * bound.weightOf(job);
      this.isCollected[at + k] = this.isCollected[at + base];
    }
  }

  private goesByTasks(d: number): boolean {
    const { locations, vehicleTypes } = this.problem;
    return (
      vehicleTypes.every(({ dimensions }) => dimensions[d].layers.length + dimensions[d].triggers.length === 0) &&
      locations.every((_, location) => this.variants.calls(location, d).every(({ quantity }) => quantity === 0))
    );
  }

  private onlyRises(d: number): boolean {
    const { jobs, dimensions } = this.problem;
    const isNil = (task: number): boolean => this.rangeOf(task, d).every((quantity) => quantity === 0);
    const staysAbove = (tasks: readonly number[]): boolean => {
      const [loaded] = this.rangeOf(tasks[0], d);
      return loaded >= 0 && loaded + this.rangeOf(tasks[1], d)[0] >= 0;
    };
    return (
      hasPreload(dimensions[d]) &&
      jobs.every(({ tasks, order }) => (order ? tasks.every(isNil) : tasks.length === 1 || staysAbove(tasks)))
    );
  }

  private rangeOf(task: number, d: number): [least: number, most: number] {
    const demands = this.variants.demands(task, d);
    return [leastOf(demands, ({ quantity }) => quantity), mostOf(demands, ({ quantity }) => quantity)];
  }
}
