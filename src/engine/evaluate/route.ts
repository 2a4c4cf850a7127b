import { NONE, type Call, type Demand, type Problem, type VehicleType } from '../problem.js';
import { chooseDirections, hasDirections } from './directions.js';

/** A route laid out by stop for the rules to read: 0 is the shift start, `last` the shift end. It is reused. */
export class Route {
  type: VehicleType;
  last = 1;
  /** NONE at the two shift stops. */
  readonly tasks: Int32Array;
  readonly locations: Int32Array;
  readonly demands: (readonly Demand[])[] = [];
  readonly calls: (readonly Call[])[] = [];
  /** By position among the tasks: compartments that must be obeyed. It may cover just the leading ones. */
  givenCompartments: readonly number[] = [];
  private readonly noDemands: readonly Demand[];
  private readonly hasDirections: boolean;

  constructor(readonly problem: Problem) {
    this.type = problem.vehicleTypes[0];
    this.tasks = new Int32Array(problem.tasks.length + 2);
    this.locations = new Int32Array(problem.tasks.length + 2);
    this.hasDirections = hasDirections(problem);
    this.noDemands = problem.dimensions.map(() => ({ quantity: 0, windows: [] }));
  }

  /** Starts again, with the vehicle's locked tasks not yet added. */
  begin(type: VehicleType, compartments?: readonly number[]): void {
    this.type = type;
    this.givenCompartments = compartments ?? type.commitment?.lockedCompartments ?? NO_COMPARTMENTS;
    this.last = 0;
    this.put(NONE, type.start.location, type.start.demands);
  }

  add(task: number): void {
    const { location, demands } = this.problem.tasks[task];
    const overrides = this.type.taskOverrides;
    this.last++;
    this.put(task, location, overrides.size === 0 ? demands : (overrides.get(task) ?? demands));
  }

  finish(): void {
    const { end } = this.type;
    const location = end === undefined ? this.locations[this.last] : end.location;
    this.last++;
    this.put(NONE, location, end === undefined ? this.noDemands : end.demands);
    if (this.hasDirections) chooseDirections(this);
  }

  set(type: VehicleType, tasks: readonly number[], compartments?: readonly number[]): void {
    this.begin(type, compartments);
    for (const task of tasks) this.add(task);
    this.finish();
  }

  departs(stop: number): boolean {
    return stop < this.last && this.locations[stop] !== this.locations[stop + 1];
  }

  /** Whether the stop is a job's only task. Goods that such a task unloads are on board from the start. */
  standsAlone(stop: number): boolean {
    const { jobs, tasks } = this.problem;
    return jobs[tasks[this.tasks[stop]].job].tasks.length === 1;
  }

  private put(task: number, location: number, demands: readonly Demand[]): void {
    const overrides = this.type.locationOverrides;
    const { calls } = this.problem.locations[location];
    this.tasks[this.last] = task;
    this.locations[this.last] = location;
    this.demands[this.last] = demands;
    this.calls[this.last] = overrides.size === 0 ? calls : (overrides.get(location) ?? calls);
  }
}

const NO_COMPARTMENTS: readonly number[] = [];
