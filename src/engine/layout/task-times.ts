import { NONE, type Problem, type Task } from '../problem.js';
import { ALWAYS, Horizon, withMargin, type Hull } from './horizon.js';
import { leastOf, mostOf, type Variants } from './variants.js';

/** Whether it has a rule on time that is not a window. */
export function hasUnlistedTimeRule({ setup, earliness }: Task): boolean {
  return setup !== undefined || earliness !== undefined;
}

/** Each task's time rules, relaxed to one hard window and one service time. The arrays are by task. */
export class TaskTimes {
  /** The time dimension, or NONE. */
  readonly dimension: number;
  readonly horizon: Horizon | undefined;
  readonly open: Float64Array;
  readonly close: Float64Array;
  /** Before the vehicle's `taskCoef`. */
  readonly service: Float64Array;
  /** The task has time rules that these arrays do not capture. */
  readonly isInexact: Uint8Array;

  constructor(
    private readonly problem: Problem,
    private readonly variants: Variants,
  ) {
    const count = problem.tasks.length;
    this.dimension = problem.dimensions.findIndex(({ kind }) => kind === 'time');
    this.open = new Float64Array(count);
    this.close = new Float64Array(count).fill(Infinity);
    this.service = new Float64Array(count);
    this.isInexact = new Uint8Array(count);
    if (this.dimension === NONE) return;

    this.horizon = new Horizon(problem, this.dimension);
    for (let task = 0; task < count; task++) this.readTask(task, this.horizon);
    this.foldLocations(this.horizon);
    const time = problem.dimensions[this.dimension];
    for (let task = 0; task < count; task++) this.close[task] = withMargin(this.close[task], time, time.origin);
  }

  private readTask(task: number, horizon: Horizon): void {
    const demands = this.variants.demands(task, this.dimension);
    const hull =
      demands.length === 1 ? horizon.hullOf(demands[0].windows) : horizon.hullOfAll(demands.map((it) => it.windows));
    this.open[task] = hull.open;
    this.close[task] = hull.close;
    this.service[task] = leastOf(demands, ({ quantity }) => quantity);
    if (!hull.isExact || demands.some(({ quantity }) => quantity !== this.service[task])) this.isInexact[task] = 1;
    if (hasUnlistedTimeRule(this.problem.tasks[task])) this.isInexact[task] = 1;
  }

  /** A location's arrival windows bound the tasks done there too, unless a vehicle can stand there from the start. */
  private foldLocations(horizon: Horizon): void {
    const { problem, variants, dimension } = this;
    const starts = new Set(problem.vehicleTypes.map(({ start }) => start.location));
    const coefs = [...new Set(problem.vehicleTypes.map((type) => type.dimensions[dimension]))];
    const range = (valueOf: (it: (typeof coefs)[number]) => number): Range => [
      leastOf(coefs, valueOf),
      mostOf(coefs, valueOf),
    ];
    const [locationCoef, taskCoef] = [range((it) => it.locationCoef), range((it) => it.taskCoef)];

    for (const [location, tasks] of this.tasksAtWindowedLocations()) {
      const calls = variants.calls(location, dimension);
      const arrival = horizon.hullOfAll(calls.map((call) => call.arrivalWindows));
      const departure = horizon.hullOfAll(calls.map((call) => call.departureWindows));
      if (arrival === ALWAYS && departure === ALWAYS) continue;
      const stay: Range = [
        leastOf(calls, ({ quantity }) => quantity) * locationCoef[0],
        mostOf(calls, ({ quantity }) => quantity) * locationCoef[1],
      ];
      const hasOwnWindow = this.open[tasks[0]] > 0 || this.close[tasks[0]] < Infinity;
      const isExact =
        tasks.length === 1 && !hasOwnWindow && arrival.isExact && departure === ALWAYS && stay[0] === stay[1];
      if (!starts.has(location)) this.foldArrival(tasks, arrival, stay, taskCoef[1]);
      for (const task of tasks) {
        this.close[task] = Math.min(this.close[task], departure.close);
        if (!isExact || starts.has(location)) this.isInexact[task] = 1;
      }
    }
  }

  private foldArrival(tasks: readonly number[], arrival: Hull, stay: Range, taskCoef: number): void {
    const work = tasks.reduce((sum, task) => sum + this.service[task], 0);
    const lastBegin = Math.max(
      arrival.close + stay[1],
      mostOf(tasks, (task) => this.open[task]),
    );
    for (const task of tasks) {
      this.open[task] = Math.max(this.open[task], arrival.open + stay[0]);
      this.close[task] = Math.min(this.close[task], lastBegin + (work - this.service[task]) * taskCoef);
    }
  }

  private tasksAtWindowedLocations(): Map<number, number[]> {
    const byLocation = new Map<number, number[]>();
    this.problem.tasks.forEach(({ location }, task) => {
      const calls = this.variants.calls(location, this.dimension);
      if (!calls.some((call) => call.arrivalWindows.length + call.departureWindows.length > 0)) return;
      if (!byLocation.has(location)) byLocation.set(location, []);
      byLocation.get(location)?.push(task);
    });
    return byLocation;
  }
}

type Range = readonly [least: number, most: number];
