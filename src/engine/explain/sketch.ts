import type { Layout } from '../layout/layout.js';
import type { Profile } from '../layout/profile.js';

/** Where a job's tasks go: each after this many of the route's tasks. */
export interface Position {
  readonly first: number;
  readonly second: number;
}

interface RatedPosition extends Position {
  readonly excess: number;
  readonly detour: number;
}

/** A finished route under the relaxed rules, to tell in constant time roughly how badly a job would fit where. */
export class Sketch {
  /** By gap, from the one after the locked tasks: the places on either side. */
  private readonly places: number[];
  private readonly nodes: readonly number[];
  private readonly departure: number[];
  private readonly latestArrival: number[] = [];
  private readonly loads: number[][];
  readonly locked: number;

  constructor(
    private readonly layout: Layout,
    readonly profile: Profile,
    readonly tasks: readonly number[],
  ) {
    const { placeOf, times, loads, problem } = layout;
    this.locked = profile.type.commitment?.locked.length ?? 0;
    const nodes = (this.nodes = tasks.slice(this.locked));
    this.places = [profile.start.place, ...nodes.map((node) => placeOf[node]), profile.end.place];
    this.departure = [profile.start.open + profile.start.service];
    nodes.forEach((node, gap) =>
      this.departure.push(this.leave(node, this.departure[gap] + this.time(this.places[gap], placeOf[node]))),
    );
    this.latestArrival[nodes.length] = profile.end.close;
    for (let gap = nodes.length - 1; gap >= 0; gap--) {
      const onward =
        times.service[nodes[gap]] * profile.serviceCoef + this.time(this.places[gap + 1], this.places[gap + 2]);
      this.latestArrival[gap] = Math.min(times.close[nodes[gap]], this.latestArrival[gap + 1] - onward);
    }
    this.loads = loads.dimensions.map((_, k) => {
      const changes = nodes.map((node) => loads.change[node * loads.width + k]);
      const isAboardAtStart = (node: number): boolean =>
        loads.isLevel[k] === 0 && layout.commitments.openTasks(problem.tasks[node].job).length === 1;
      const levels = [
        changes.reduce((sum, change, i) => (change < 0 && isAboardAtStart(nodes[i]) ? sum - change : sum), 0),
      ];
      for (const change of changes) levels.push(levels[levels.length - 1] + change);
      return levels;
    });
  }

  /** The positions that break the relaxed rules least, and among those the shortest. A bundle goes by its first task. */
  mostPromising(job: number, count: number): Position[] {
    const kept: RatedPosition[] = [];
    const keep = (first: number, second: number, excess: number, detour: number): void => {
      const worse = kept.findIndex((it) => excess < it.excess || (excess === it.excess && detour < it.detour));
      if (worse >= 0 || kept.length < count)
        kept.splice(worse < 0 ? kept.length : worse, 0, { first, second, excess, detour });
      if (kept.length > count) kept.pop();
    };
    const { tasks, order } = this.layout.problem.jobs[job];
    if (tasks.length === 1 || order !== undefined) this.rateSingle(job, tasks[0], keep);
    else for (const gap of this.pickupGaps(tasks[0])) this.ratePair(job, gap, keep);
    return kept.map(({ first, second }) => ({ first: first + this.locked, second: second + this.locked }));
  }

  private rateSingle(job: number, node: number, keep: Keep): void {
    const { loads } = this.layout;
    const overloads = this.departure.map(() => 0);
    this.loads.forEach((levels, k) => {
      const gaps = loads.isCollected[job * loads.width + k] === 1 ? [...levels.keys()].reverse() : levels.keys();
      let overload = 0;
      for (const gap of gaps) overloads[gap] += overload += this.overload(job, k, gap);
    });
    overloads.forEach((overload, gap) => {
      keep(
        gap,
        gap,
        overload + this.lateness(node, this.places[gap], this.departure[gap], gap),
        this.detour(node, gap),
      );
    });
  }

  /** On a long route, only the gaps that the pickup lengthens least: trying every two would take too long. */
  private pickupGaps(pickup: number): number[] {
    const gaps = [...this.departure.keys()];
    return gaps.length <= 64 ? gaps : gaps.sort((a, b) => this.detour(pickup, a) - this.detour(pickup, b)).slice(0, 32);
  }

  private ratePair(job: number, first: number, keep: Keep): void {
    const { placeOf, times, problem } = this.layout;
    const { costs } = this.profile;
    const [pickup, dropoff] = problem.jobs[job].tasks;
    let arrival = this.departure[first] + this.time(this.places[first], placeOf[pickup]);
    let excess = Math.max(0, arrival - times.close[pickup]);
    for (let gap = first, node = pickup; node !== undefined; node = this.nodes[gap++]) {
      const place = placeOf[node];
      const departure = this.leave(node, arrival);
      if (gap > first) excess += Math.max(0, arrival - times.close[node]);
      for (let k = 0; k < this.loads.length; k++) excess += this.overload(job, k, gap);
      const onward = this.places[gap + 1];
      const dropping =
        costs.between(place, placeOf[dropoff]) + costs.between(placeOf[dropoff], onward) - costs.between(place, onward);
      keep(first, gap, excess + this.lateness(dropoff, place, departure, gap), this.detour(pickup, first) + dropping);
      arrival = departure + this.time(place, onward);
    }
  }

  private lateness(node: number, from: number, departure: number, gap: number): number {
    const { placeOf, times } = this.layout;
    const arrival = departure + this.time(from, placeOf[node]);
    const onward = this.leave(node, arrival) + this.time(placeOf[node], this.places[gap + 1]);
    return Math.max(0, arrival - times.close[node] || 0) + Math.max(0, onward - this.latestArrival[gap] || 0);
  }

  private overload(job: number, k: number, gap: number): number {
    const { amount, width } = this.layout.loads;
    return Math.max(0, this.loads[k][gap] + amount[job * width + k] - this.profile.capacity[k]);
  }

  private detour(node: number, gap: number): number {
    const { costs } = this.profile;
    const place = this.layout.placeOf[node];
    const direct = this.tasks.length === 0 ? 0 : costs.between(this.places[gap], this.places[gap + 1]);
    return costs.between(this.places[gap], place) + costs.between(place, this.places[gap + 1]) - direct;
  }

  private leave(node: number, arrival: number): number {
    const { open, service } = this.layout.times;
    return Math.max(arrival, open[node]) + service[node] * this.profile.serviceCoef;
  }

  private time(from: number, to: number): number {
    return this.layout.isTimed ? this.profile.times.between(from, to) * this.profile.timeRate : 0;
  }
}

type Keep = (first: number, second: number, excess: number, detour: number) => void;
