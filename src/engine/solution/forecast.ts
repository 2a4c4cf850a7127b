import type { Layout } from '../layout/layout.js';
import { NONE, type Window } from '../problem.js';
import type { Chains } from './chains.js';
import type { Manifests } from './manifests.js';
import type { Tour } from './tour.js';

/** A stop that a tour is asked about. */
export class Visit {
  /** It comes after this node, `inward` after leaving it, and `onward` from its beginning to the next node. */
  after = NONE;
  inward = 0;
  onward = 0;
  notBefore = 0;
  windows: readonly Window[] = [];
  /** Picking up its goods delays the tour by `delay`, from this earlier node on. */
  delayedFrom = NONE;
  delay = 0;
}

/**
 * By node: the times of rich tours as the evaluator last found them from the earliest start, with their breaks and
 * the windows that they chose. If those stay as they are, the price of one more stop follows in constant time.
 */
export class Forecast {
  private readonly departure: Float64Array;
  /** The time up to the departure that is not slack. */
  private readonly worked: Float64Array;
  /** The latest arrival that costs nothing more, the price of a unit beyond it, and the latest of all. */
  private readonly freeArrival: Float64Array;
  private readonly latePrice: Float64Array;
  private readonly lastArrival: Float64Array;
  /** By tour. */
  private readonly latestFreeStart: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    private readonly manifests: Manifests,
  ) {
    const perNode = (): Float64Array => new Float64Array(chains.next.length);
    [this.departure, this.worked, this.freeArrival, this.latePrice, this.lastArrival] = [
      perNode(),
      perNode(),
      perNode(),
      perNode(),
      perNode(),
    ];
    this.latestFreeStart = new Float64Array(layout.problem.vehicles.length);
  }

  /** The tour must be the last that the evaluator saw. */
  record(tour: Tour): void {
    const { departure, worked, manifests } = this;
    const { next, legTime } = this.chains;
    const { leeway } = this.layout.referee.evaluator;
    const { start, type, isUnderWay, waitPrice } = tour.profile;
    let stop = type.commitment?.locked.length ?? 0;
    let waited = start.open;
    departure[tour.start] = leeway.departure[stop];
    worked[tour.start] = departure[tour.start] - waited;
    for (let from = tour.start, node = next[from]; from !== tour.end; from = node, node = next[node]) {
      const arrival = departure[from] + legTime[from];
      waited += leeway.slack[++stop];
      this.freeArrival[node] = arrival + leeway.free[stop];
      this.latePrice[node] = leeway.price[stop];
      this.lastArrival[node] = arrival + leeway.most[stop];
      if (node !== tour.end && this.layout.jobOf[node] === NONE) {
        for (let item = manifests.next[manifests.next[node]]; item !== NONE; item = manifests.next[item])
          waited += leeway.slack[++stop];
      }
      departure[node] = leeway.departure[stop];
      worked[node] = departure[node] - waited;
    }
    this.latestFreeStart[tour.index] = isUnderWay ? start.open : Math.min(start.close, start.open + leeway.free[0]);
    tour.waitingCost =
      waitPrice * Math.max(0, departure[tour.end] - this.latestFreeStart[tour.index] - worked[tour.end]);
  }

  /** About what the visit adds to the tour's running cost; Infinity if it would not be on time. */
  estimate(tour: Tour, { after, inward, onward, notBefore, windows, delayedFrom, delay }: Visit): number {
    const { departure, worked, freeArrival } = this;
    const { next, legTime } = this.chains;
    const { profile } = tour;
    const { tardyCost } = profile.type.dimensions[this.layout.times.dimension];
    const before = next[after];
    let latestStart = this.latestFreeStart[tour.index];
    let leaving = departure[after];
    let lateCost = 0;
    if (delay > 0) {
      const delayed = departure[delayedFrom] + delay;
      lateCost = this.lateCost(next[delayedFrom], delayed + legTime[delayedFrom]);
      leaving = Math.max(leaving, delayed + worked[after] - worked[delayedFrom]);
      latestStart = Math.min(
        latestStart,
        freeArrival[next[delayedFrom]] - legTime[delayedFrom] - delay - worked[delayedFrom],
      );
    }

    const arrival = Math.max(leaving + inward, notBefore);
    let begin = arrival;
    let close = Infinity;
    let ownCost = windows.length > 0 ? Infinity : 0;
    let least = ownCost;
    for (let i = 0; i < windows.length; i++) {
      const { start, end, tardyMax, tardyCost: ownPrice } = windows[i];
      if (arrival - end > tardyMax) continue;
      const cost = arrival > end ? (arrival - end) * (ownPrice + tardyCost) : 0;
      const weighed = arrival < start ? (start - arrival) * (profile.waitPrice + 1e-9) : cost;
      if (weighed >= least) continue;
      least = weighed;
      ownCost = cost;
      begin = Math.max(arrival, start);
      close = end;
    }

    const workedInAll = worked[tour.end] + delay + inward + onward - legTime[after];
    const end = Math.max(departure[tour.end], begin + onward + worked[tour.end] - worked[after] - legTime[after]);
    latestStart = Math.min(latestStart, Math.min(close, freeArrival[before] - onward) - inward - delay - worked[after]);
    const duration = Math.max(workedInAll, end - Math.max(latestStart, profile.start.open));
    if (duration > profile.maxDuration) return Infinity;
    lateCost = Math.max(lateCost, this.lateCost(before, begin + onward));
    return ownCost + lateCost + profile.waitPrice * (duration - workedInAll) - tour.waitingCost;
  }

  private lateCost(node: number, arrival: number): number {
    if (arrival <= this.freeArrival[node]) return 0;
    return arrival > this.lastArrival[node] + 1e-7 * arrival
      ? Infinity
      : (arrival - this.freeArrival[node]) * this.latePrice[node];
  }
}
