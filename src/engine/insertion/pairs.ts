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
    const { applicant, layout } = this;
    const { next, place, legCost } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { timeRate } = tour;
    const costs = layout.costsOf(tour);
    const times = layout.timesOf(tour);
    const { pickup } = applicant;
    const there = layout.placeOf[pickup];
    const open = layout.times.open[pickup];
    const close = layout.times.close[pickup];
    const service = layout.times.service[pickup] * tour.profile.serviceCoef;
    this.loader = applicant.depot === NONE ? pickup : this.solution.spareReload(applicant.job);
    this.gaps = 0;

    for (let gap = 0, after = tour.start; this.isWithinReach(tour, after); gap++, after = next[after]) {
      const before = next[after];
      let departure = 0;
      if (layout.isTimed) {
        if (earliestDeparture[after] > close) break;
        if (latestArrival[before] < open + service) continue;
        const begin = Math.max(open, earliestDeparture[after] + times.into(there, place[after]) * timeRate);
        if (begin > close) continue;
        departure = begin + service;
      }
      if (!layout.hasFlatLoads && !this.solution.holds.fitsOnLeg(tour, pickup, after)) continue;
      if (layout.bundles.hasTies && layout.bundles.tiedTo[after] !== NONE) continue;

      const approach = costs.into(there, place[after]) - legCost[after];
      const together = approach + costs.between(there, applicant.place) + costs.between(applicant.place, place[before]);
      if (this.isPromising(tour, together))
        this.offer(tour, together, after, this.loader, this.arrivalVia(tour, there, departure, before));
      const detour = approach + costs.between(there, place[before]);
      const arrival = layout.isTimed ? departure + times.between(there, place[before]) * timeRate : 0;
      if (!this.isPromising(tour, detour) || (layout.isTimed && arrival > latestArrival[before])) continue;
      if (this.gaps === 0) this.listGaps(tour, gap, after);
      if (gap < this.gaps) this.carryOn(tour, gap, detour, arrival);
    }
  }

  /** Looks for the dropoff's place further along, with the pickup in a gap and the delay that it causes. */
  private carryOn(tour: Tour, pickupGap: number, pickupDetour: number, arrival: number): void {
    const { applicant, layout, nodes, detours, leastDetours } = this;
    const { next, place, legTime } = this.solution.chains;
    const { open, service } = this.solution.timetable;
    for (let gap = pickupGap + 1; this.isPromising(tour, pickupDetour + leastDetours[gap]); gap++) {
      const after = nodes[gap];
      if (!layout.hasFlatLoads && !this.solution.holds.fitsOnLeg(tour, applicant.pickup, after)) return;
      const departure = Math.max(arrival, open[after]) + service[after];
      const detour = pickupDetour + detours[gap];
      if (this.isPromising(tour, detour))
        this.offer(tour, detour, nodes[pickupGap], after, this.arrivalVia(tour, place[after], departure, next[after]));
      arrival = departure + legTime[after];
    }
  }

  /** Whether a node has a gap after it that is ahead of any reload at the job's depot. */
  private isWithinReach(tour: Tour, node: number): boolean {
    const { depot } = this.applicant;
    return node !== tour.end && (depot === NONE || this.layout.depotOf[node] !== depot);
  }

  /** From the first gap that can take the pickup: most tours have none. */
  private listGaps(tour: Tour, firstGap: number, firstAfter: number): void {
    const { applicant, layout, nodes, detours, leastDetours } = this;
    const { next, place, legCost } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const here = applicant.place;
    const costs = layout.costsOf(tour);
    let gaps = firstGap;
    for (let after = firstAfter; this.isWithinReach(tour, after) && earliestDeparture[after] <= applicant.close;) {
      const before = next[after];
      const isTooEarly = layout.isTimed && latestArrival[before] < applicant.open;
      const isTied = layout.bundles.hasTies && layout.bundles.tiedTo[after] !== NONE;
      nodes[gaps] = after;
      detours[gaps++] =
        isTooEarly || isTied
          ? Infinity
          : costs.into(here, place[after]) + costs.between(here, place[before]) - legCost[after];
      after = before;
    }
    this.gaps = gaps;
    leastDetours[gaps] = Infinity;
    for (let gap = gaps - 1; gap >= firstGap; gap--) leastDetours[gap] = Math.min(detours[gap], leastDetours[gap + 1]);
  }

  private isPromising(tour: Tour, detour: number): boolean {
    return tour.floor + detour * tour.rate < this.shortlist.cutoff;
  }

  /** When the next node is reached if the dropoff is done on the way from a place; Infinity if that is too late. */
  private arrivalVia(tour: Tour, from: number, departure: number, before: number): number {
    if (!this.layout.isTimed) return 0;
    const { applicant } = this;
    const { timeRate } = tour;
    const times = this.layout.timesOf(tour);
    const begin = Math.max(applicant.open, departure + times.into(applicant.place, from) * timeRate);
    const onward = times.between(applicant.place, this.solution.chains.place[before]) * timeRate;
    const arrival = begin + applicant.service * tour.profile.serviceCoef + onward;
    return begin <= applicant.close && arrival <= this.solution.timetable.latestArrival[before] ? arrival : Infinity;
  }

  private offer(tour: Tour, detour: number, pickupAfter: number, dropoffAfter: number, arrival: number): void {
    if (arrival === Infinity) return;
    const { applicant, layout, loader } = this;
    const after = dropoffAfter === loader ? pickupAfter : dropoffAfter;
    const hasRemainder = layout.loads.hasRemainder[applicant.job] === 1;
    if (hasRemainder && !this.solution.holds.fitsRemainder(tour, loader, applicant.node, after)) return;
    const isExact = !applicant.isRich && !tour.isRich && (!layout.tracksDuration || applicant.depot === NONE);
    const isTimeFree = isExact ? !layout.tracksDuration : !layout.isTimed;
    const change = isTimeFree ? 0 : this.timeChange(tour, pickupAfter, after, arrival, isExact);
    const cost = tour.offset + detour * tour.rate + change;
    this.shortlist.offer(tour, cost, isExact, loader, pickupAfter, applicant.node, dropoffAfter);
  }

  /** What the pair adds to the running cost, exactly or about. `after` is the last of the tour's nodes before the dropoff. */
  private timeChange(tour: Tour, pickupAfter: number, after: number, arrival: number, isExact: boolean): number {
    const { applicant, layout } = this;
    const { timetable } = this.solution;
    const { next, place, legTime } = this.solution.chains;
    const { timeRate, serviceCoef } = tour;
    const times = layout.timesOf(tour);
    const there = layout.placeOf[applicant.pickup];
    const isTogether = after === pickupAfter;
    const approach = times.into(there, place[pickupAfter]) * timeRate;
    const loading = layout.times.service[applicant.pickup] * serviceCoef;
    const direct = times.between(there, applicant.place) * timeRate;
    const delay = isTogether
      ? 0
      : approach + loading + times.between(there, place[next[pickupAfter]]) * timeRate - legTime[pickupAfter];
    const inward = isTogether ? approach + loading + direct : times.into(applicant.place, place[after]) * timeRate;
    const onward = applicant.service * serviceCoef + times.between(applicant.place, place[next[after]]) * timeRate;
    if (!isExact) {
      const notBefore = Math.max(applicant.open, layout.times.open[applicant.pickup] + loading + direct);
      return applicant.runningCostChange(
        tour,
        after,
        inward,
        onward,
        notBefore,
        isTogether ? NONE : pickupAfter,
        delay,
      );
    }
    const { busy, latestArrival } = timetable;
    const latestStart = Math.min(
      layout.times.close[applicant.pickup] - approach - busy[pickupAfter],
      latestArrival[next[pickupAfter]] - delay - legTime[pickupAfter] - busy[pickupAfter],
      applicant.close - inward - delay - busy[after],
    );
    return timetable.waitingChange(tour, after, delay + inward + onward - legTime[after], arrival, latestStart);
  }
}
