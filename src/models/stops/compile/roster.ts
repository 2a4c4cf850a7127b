import { NONE } from '../../../engine/problem.js';
import type { Plan } from '../../../engine/plan.js';
import type { StopsModel } from '../model.js';
import { findUnits, type Unit } from './units.js';

/** What one vehicle does. Both are given by their place in the model. */
export interface StopRoute {
  readonly vehicle: number;
  readonly stops: readonly number[];
}

/**
 * How stops are numbered as tasks. An ordinary stop keeps its number, and a unit's job has the unit's. Then come each
 * vehicle's own copies of its alternates, a task and a job to each.
 */
export class Roster {
  readonly units: readonly Unit[];
  /** By task. */
  readonly stopOf: number[];
  readonly jobOf: number[];
  /** By vehicle: its alternates' tasks, by stop. */
  readonly copies: readonly ReadonlyMap<number, number>[];

  constructor(private readonly model: StopsModel) {
    this.units = findUnits(model);
    this.stopOf = [...model.stops.keys()].filter((stop) => !model.stops[stop].isAlternate);
    this.jobOf = this.stopOf.map(() => NONE);
    this.units.forEach(({ stops }, job) => stops.forEach((stop) => (this.jobOf[stop] = job)));
    const ordinary = this.stopOf.length;
    const copy = (stop: number): [number, number] => {
      const task = this.stopOf.push(stop) - 1;
      this.jobOf.push(this.units.length + task - ordinary);
      return [stop, task];
    };
    this.copies = model.vehicles.map(({ alternates }) => new Map([...new Set(alternates)].map(copy)));
  }

  /** A route may hold only its own vehicle's alternates. */
  planOf(routes: readonly StopRoute[]): Plan {
    return routes.map(({ vehicle, stops }) => ({ vehicle, tasks: stops.map((stop) => this.taskOf(vehicle, stop)) }));
  }

  taskOf(vehicle: number, stop: number): number {
    return this.copies[vehicle].get(stop) ?? stop;
  }

  /** The tasks of a vehicle's initial stops that are fixed, or in a unit with one that is. */
  pinnedOn(vehicle: number): number[] {
    const given = this.model.vehicles[vehicle].initialStops;
    const tasks = given.map(({ stop }) => this.taskOf(vehicle, stop));
    const jobs = new Set(tasks.filter((_, at) => given[at].isFixed).map((task) => this.jobOf[task]));
    return tasks.filter((task) => jobs.has(this.jobOf[task]));
  }
}
