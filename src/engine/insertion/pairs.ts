import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';

/** Finds places for a pickup and its dropoff together. The pickup may be a new reload, ahead of any at its depot. */
export class Pairs {
  private readonly layout: Layout;
  /** By gap, in order: the node before it, the dropoff's detour there, and the least such detour from there on. */
  private readonly nodes: Int32Array;
  private readonly detours: Float64Array;
  private readonly leastDetours: Float64Array;
  private gaps = 0;
  /** The node that does the picking up. */
  private loader = NONE;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
  ) {
    this.layout = solution.layout;
    const size = this.layout.placeOf.length + 2;
    this.nodes = new Int32Array(size);
    this.detours = new Float64Array(size);
    this.leastDetours = new Float64Array(size);
  }

  /** The tour must suit the job. */
  scan(tour: Tour): void {
    const { applicant, layout, nodes, leastDetours } = this;
    const { next, place, legCost } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { costs, times, timeRate } = tour;
    const { pickup } = applicant;
    const there = layout.placeOf[pickup];
    const open = layout.times.open[pickup];
    const close = layout.times.close[pickup];
    const service = layout.times.service[pickup] * tour.profile.serviceCoef;
    this.loader = applicant.depot === NONE ? pickup : applicant.spareReload();
    this.listGaps(tour);

    for (let gap = 0; gap < this.gaps; gap++) {
      const after = nodes[gap];
      const before = next[after];
      let departure = 0;
      if (layout.isTimed) {
        if (earliestDeparture[after] > close) break;
        if (latestArrival[before] < open + service) continue;
        const begin = Math.max(open, earliestDeparture[after] + times.into(there, place[after]) * timeRate);
        if (begin > close) continue;
        departure = begin + service;
      }
      if (!layout.hasFlatLoads && !this.solution.holds.fitsOnLeg(tour, applicant.job, after)) continue;

      const approach = costs.into(there, place[after]) - legCost[after];
      const together = approach + costs.between(there, applicant.place) + costs.between(applicant.place, place[before]);
      if (this.isPromising(tour, together) && this.isOnTime(tour, there, departure, before)) {
        this.offer(tour, together, after, this.loader);
      }
      const detour = approach + costs.between(there, place[before]);
      if (!this.isPromising(tour, detour + leastDetours[gap + 1])) continue;
      this.carryOn(tour, gap, detour, layout.isTimed ? departure + times.between(there, place[before]) * timeRate : 0);
    }
  }

  /** Looks for the dropoff's place further along, with the pickup in a gap and the delay that it causes. */
  private carryOn(tour: Tour, pickupGap: number, pickupDetour: number, arrival: number): void {
    const { applicant, layout, nodes, detours, leastDetours } = this;
    const { next, place, legTime } = this.solution.chains;
    const { open, service, latestArrival } = this.solution.timetable;
    if (layout.isTimed && arrival > latestArrival[next[nodes[pickupGap]]]) return;
    for (let gap = pickupGap + 1; this.isPromising(tour, pickupDetour + leastDetours[gap]); gap++) {
      const after = nodes[gap];
      if (!layout.hasFlatLoads && !this.solution.holds.fitsOnLeg(tour, applicant.job, after)) return;
      const departure = Math.max(arrival, open[after]) + service[after];
      const detour = pickupDetour + detours[gap];
      if (this.isPromising(tour, detour) && this.isOnTime(tour, place[after], departure, next[after])) {
        this.offer(tour, detour, nodes[pickupGap], after);
      }
      arrival = departure + legTime[after];
    }
  }

  private listGaps(tour: Tour): void {
    const { applicant, layout, nodes, detours, leastDetours } = this;
    const { next, place, legCost } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const here = applicant.place;
    let gaps = 0;
    for (let after = tour.start; !layout.isTimed || earliestDeparture[after] <= applicant.close;) {
      const before = next[after];
      const isTooEarly = layout.isTimed && latestArrival[before] < applicant.open;
      nodes[gaps] = after;
      detours[gaps++] = isTooEarly
        ? Infinity
        : tour.costs.into(here, place[after]) + tour.costs.between(here, place[before]) - legCost[after];
      if (before === tour.end || (applicant.depot !== NONE && layout.depotOf[before] === applicant.depot)) break;
      after = before;
    }
    this.gaps = gaps;
    leastDetours[gaps] = Infinity;
    for (let gap = gaps - 1; gap >= 0; gap--) leastDetours[gap] = Math.min(detours[gap], leastDetours[gap + 1]);
  }

  private isPromising(tour: Tour, detour: number): boolean {
    return tour.floor + detour * tour.rate < this.shortlist.best.cost;
  }

  /** Whether the dropoff can be done between leaving a place and reaching the next node. */
  private isOnTime(tour: Tour, from: number, departure: number, before: number): boolean {
    if (!this.layout.isTimed) return true;
    const { applicant } = this;
    const { times, timeRate } = tour;
    const begin = Math.max(applicant.open, departure + times.into(applicant.place, from) * timeRate);
    const onward = times.between(applicant.place, this.solution.chains.place[before]) * timeRate;
    const arrival = begin + applicant.service * tour.profile.serviceCoef + onward;
    return begin <= applicant.close && arrival <= this.solution.timetable.latestArrival[before];
  }

  private offer(tour: Tour, detour: number, pickupAfter: number, dropoffAfter: number): void {
    const { applicant, layout } = this;
    const isExact = !applicant.isRich && !tour.isRich && !layout.tracksDuration;
    const cost = (tour.profile.waitPrice > 0 ? tour.floor : tour.offset) + detour * tour.rate;
    this.shortlist.offer(tour, cost, isExact, this.loader, pickupAfter, applicant.node, dropoffAfter);
  }
}
