import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';

/** Where this share of the stops have a choice of direction, a stretch costs about the same turned round. */
const MOSTLY = 0.95;

/**
 * Swaps the ends of two routes (2-opt*). Moving a few stops at a time cannot do that to long routes, as every plan on
 * the way is far worse. Where trips do not bear on each other, just the ends of two trips are swapped.
 */
export class Crossing {
  private readonly layout: Layout;
  private readonly moved: Int32Array;
  private readonly goesByTrip: boolean;
  private readonly mayTurn: boolean;
  private readonly hasSiblings: boolean;
  /** By node: the stamp of the last stretch that it was in. */
  private readonly gatheredAt: Int32Array;
  private stamp = 0;

  constructor(private readonly solution: Solution) {
    this.layout = solution.layout;
    this.goesByTrip = this.layout.hasShuttles || (this.layout.hasFlatLoads && !this.layout.isTimed);
    const { visits, placeOf, otherPlaceOf, isReversible } = this.layout;
    const turnable = visits.filter((node) => otherPlaceOf[node] !== placeOf[node]).length;
    this.mayTurn = isReversible || (this.goesByTrip && turnable > MOSTLY * visits.length);
    this.hasSiblings = this.layout.sibling.some((node) => node !== NONE);
    this.gatheredAt = new Int32Array(this.layout.placeOf.length);
    this.moved = new Int32Array(this.layout.placeOf.length);
  }

  /**
   * Cuts two settled tours after these nodes and joins them the other way, if that adds less than the limit and may be
   * feasible. Returns whether it did. The tours are left unsettled.
   */
  cross(a: number, b: number, limit: number): boolean {
    const { chains, fleet } = this.solution;
    const { next, place, legCost, tourOf, tripOf } = chains;
    const first = fleet.tours[tourOf[a]];
    const second = fleet.tours[tourOf[b]];
    if (this.goesByTrip ? tripOf[a] === tripOf[b] : first === second) return false;
    if (this.layout.hasShuttles && this.layout.depotOf[tripOf[a]] !== this.layout.depotOf[tripOf[b]]) return false;
    const { rate } = first;
    const costs = this.layout.costsOf(first);
    const budget = limit + (legCost[a] + legCost[b]) * rate;
    const straight =
      budget - (costs.between(place[a], place[next[b]]) + costs.between(place[b], place[next[a]])) * rate;
    if (
      straight > 0 &&
      this.areOnTime(first, a, second, b) &&
      this.overloadCost(first, a, second, b, false) < straight
    ) {
      return this.exchange(first, a, second, b, false);
    }
    if (!this.mayTurn) return false;
    const { otherPlace } = this.solution.directions;
    const turned =
      budget - (costs.between(place[a], otherPlace[b]) + costs.between(otherPlace[next[a]], place[next[b]])) * rate;
    return (
      turned > 0 && this.overloadCost(first, a, second, b, true) < turned && this.exchange(first, a, second, b, true)
    );
  }

  private areOnTime(first: Tour, a: number, second: Tour, b: number): boolean {
    if (!this.layout.isTimed || this.goesByTrip) return true;
    const { next, place } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    return (
      earliestDeparture[a] + first.times.between(place[a], place[next[b]]) * first.timeRate <= latestArrival[next[b]] &&
      earliestDeparture[b] + second.times.between(place[b], place[next[a]]) * second.timeRate <= latestArrival[next[a]]
    );
  }

  /** By the first tracked dimension alone. When turned, the first tour's tail is swapped with the second's head. */
  private overloadCost(first: Tour, a: number, second: Tour, b: number, isTurned: boolean): number {
    if (!this.layout.hasFlatLoads) return this.solution.holds.maySwapEnds(first, a, second, b) ? 0 : Infinity;
    const { next, tripOf } = this.solution.chains;
    const { room, end, width } = this.solution.trips;
    const gained = isTurned ? this.weigh(next[tripOf[b]], next[b]) : this.weigh(next[b], end[tripOf[b]]);
    const shift = gained - this.weigh(next[a], end[tripOf[a]]);
    const excess = Math.max(0, shift - room[tripOf[a] * width]) + Math.max(0, -shift - room[tripOf[b] * width]);
    return this.solution.priceOfOverload(excess * this.layout.loads.perTypicalJob[0]);
  }

  private weigh(from: number, until: number): number {
    const { next } = this.solution.chains;
    const { jobOf, loads } = this.layout;
    let sum = 0;
    for (let node = from; node !== until; node = next[node]) sum += loads.amount[jobOf[node] * loads.width];
    return sum;
  }

  private exchange(first: Tour, a: number, second: Tour, b: number, isTurned: boolean): boolean {
    const { solution, moved } = this;
    const { next, tripOf } = solution.chains;
    const trip = tripOf[b];
    const { end } = solution.trips;
    const split = this.gather(0, next[a], this.goesByTrip ? end[tripOf[a]] : first.end, second);
    if (split === NONE) return false;
    const count = isTurned
      ? this.gather(split, next[trip], next[b], first)
      : this.gather(split, next[b], this.goesByTrip ? end[trip] : second.end, first);
    if (count === NONE || count === 0) return false;
    for (let i = 0; i < count; i++) solution.detach(i < split ? first : second, moved[i]);
    // Attaching each node after the same one turns the stretch round.
    for (let i = 0; i < split; i++) solution.attach(second, moved[i], isTurned ? trip : i === 0 ? b : moved[i - 1]);
    for (let i = split; i < count; i++) solution.attach(first, moved[i], isTurned || i === split ? a : moved[i - 1]);
    return true;
  }

  /** Lists a stretch of nodes from a position in `moved`, and returns where it ends; NONE if it cannot go to the tour. */
  private gather(at: number, from: number, until: number, destination: Tour): number {
    const { layout } = this;
    const { next } = this.solution.chains;
    const first = at;
    this.stamp = (this.stamp + 1) | 0;
    for (let node = from; node !== until; node = next[node]) {
      const job = layout.jobOf[node];
      this.moved[at++] = node;
      this.gatheredAt[node] = this.stamp;
      if (job !== NONE && layout.isRestricted && !layout.mayCarry(destination.profile, job)) return NONE;
    }
    return !this.hasSiblings || this.areJobsWhole(first, at) ? at : NONE;
  }

  private areJobsWhole(from: number, until: number): boolean {
    const { moved, gatheredAt, stamp } = this;
    const { jobOf, firstNode, sibling } = this.layout;
    for (let i = from; i < until; i++) {
      const node = moved[i];
      if (jobOf[node] === NONE) continue;
      // The siblings of a job form a ring.
      if (gatheredAt[sibling[node] === NONE ? firstNode[jobOf[node]] : sibling[node]] !== stamp) return false;
    }
    return true;
  }
}
