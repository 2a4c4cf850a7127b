import { NONE, type Job } from '../../problem.js';
import type { Route } from '../route.js';

/** The jobs of a route that need a compartment, in route order, and what each has on board when. */
export class Cargo {
  count = 0;
  /** The capacity dimensions. */
  readonly dimensions: readonly number[];
  readonly jobs: Job[] = [];
  /** By item: the stops of its two tasks; the same stop twice if it has one. */
  readonly firstStop: number[] = [];
  readonly secondStop: number[] = [];
  /** By item: it is on board after each stop from `from` up to, but not including, `until`. */
  readonly from: number[] = [];
  readonly until: number[] = [];
  /** By stop: the item that it belongs to, or NONE. */
  readonly itemAt: Int32Array;
  /** By item and capacity dimension: the amounts on board before its first task, after it, and after its second. */
  readonly before: number[] = [];
  readonly between: number[] = [];
  readonly after: number[] = [];
  /** No item ever has a negative amount on board, so adding one never makes room. */
  onlyAdds = true;
  /** By job: the stop of its second task on the route, or 0. */
  private readonly partnerStop: Int32Array;
  private readonly seen: Uint8Array;

  constructor(private readonly route: Route) {
    const { dimensions, jobs } = route.problem;
    this.dimensions = dimensions.flatMap(({ kind }, index) => (kind === 'capacity' ? [index] : []));
    this.itemAt = new Int32Array(route.tasks.length);
    this.partnerStop = new Int32Array(jobs.length);
    this.seen = new Uint8Array(jobs.length);
  }

  read(): void {
    const { route, seen, partnerStop } = this;
    this.count = 0;
    this.onlyAdds = true;
    for (let stop = 1; stop < route.last; stop++) {
      const job = this.jobAt(stop);
      partnerStop[job] = seen[job] === 1 ? stop : 0;
      seen[job] = 1;
      this.itemAt[stop] = NONE;
    }
    for (let stop = 1; stop < route.last; stop++) {
      const job = this.jobAt(stop);
      if (seen[job] === 1) this.addItem(job, stop, partnerStop[job]);
      seen[job] = 0;
    }
  }

  /** What the item has on board after a stop, on the k-th capacity dimension. */
  amount(item: number, k: number, stop: number): number {
    const at = item * this.dimensions.length + k;
    if (stop < this.firstStop[item]) return this.before[at];
    return stop < this.secondStop[item] ? this.between[at] : this.after[at];
  }

  private jobAt(stop: number): number {
    return this.route.problem.tasks[this.route.tasks[stop]].job;
  }

  private addItem(job: number, first: number, second: number): void {
    const { route, dimensions, count: item } = this;
    const alone = route.standsAlone(first);
    let needsRoom = false;
    let preloaded = false;
    let remains = false;
    for (let k = 0, at = item * dimensions.length; k < dimensions.length; k++, at++) {
      const { taskCoef } = route.type.dimensions[dimensions[k]];
      const loaded = route.demands[first][dimensions[k]].quantity * taskCoef;
      const unloaded = second === 0 ? 0 : route.demands[second][dimensions[k]].quantity * taskCoef;
      this.before[at] = alone && loaded < 0 ? -loaded : 0;
      this.between[at] = this.before[at] + loaded;
      this.after[at] = this.between[at] + unloaded;
      needsRoom ||= loaded !== 0 || unloaded !== 0;
      preloaded ||= this.before[at] !== 0;
      remains ||= this.after[at] !== 0;
      if (this.between[at] < 0 || this.after[at] < 0) this.onlyAdds = false;
    }
    if (!needsRoom) return;
    this.jobs[item] = route.problem.jobs[job];
    this.firstStop[item] = first;
    this.secondStop[item] = second === 0 ? first : second;
    this.from[item] = preloaded ? 0 : first;
    this.until[item] = remains ? route.last : this.secondStop[item];
    this.itemAt[first] = this.itemAt[this.secondStop[item]] = item;
    this.count++;
  }
}
