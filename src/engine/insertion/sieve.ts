import type { Layout } from '../layout/layout.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';

/** The most trips whose first and last legs are looked at for one job. */
const MOST_TRIPS = 8;

/**
 * Collects gaps, each known by the node before it, and keeps those where a job may be on time and cheap enough. This
 * is where the search spends most of its time. Whether a gap passes is close to a coin toss, which the processor cannot
 * predict, so nothing here branches on it: every gap is written to the list, and the count moves on only if it passed.
 */
export class Sieve {
  readonly gaps: Int32Array;
  /** After `sift`, alongside `gaps`: what the job adds to the tour's length there, and to its cost at the least. */
  readonly detours: Float64Array;
  readonly bounds: Float64Array;
  count = 0;
  private readonly layout: Layout;
  private readonly roomy: Int32Array;
  /** By node: the applicant's stamp, if the gap after it has been looked at. */
  private readonly seenAt: Int32Array;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
  ) {
    const nodes = solution.chains.next.length;
    this.layout = solution.layout;
    this.gaps = new Int32Array(nodes + 1);
    this.detours = new Float64Array(nodes + 1);
    this.bounds = new Float64Array(nodes + 1);
    this.roomy = new Int32Array(this.layout.neighbours.count + 1);
    this.seenAt = new Int32Array(nodes);
  }

  /** The gaps on either side of the job's neighbours, from one rank up to another. */
  addNear(from: number, until: number): void {
    const { previous, tripOf } = this.solution.chains;
    const { room, width } = this.solution.trips;
    const { neighbours } = this.layout;
    const { nodes } = neighbours;
    const { roomy, gaps, seenAt } = this;
    const { stamp } = this.applicant;
    const leastRoom = this.leastRoom();
    const list = neighbours.listOf(this.applicant.node);
    let found = 0;
    for (let i = list + from, last = list + Math.min(until, neighbours.count); i < last; i++) {
      const node = (roomy[found] = nodes[i]);
      found += +(room[tripOf[node] * width] >= leastRoom);
    }
    let { count } = this;
    for (let i = 0; i < found; i++) {
      const node = (gaps[count] = roomy[i]);
      count += +(seenAt[node] !== stamp);
      const before = (gaps[count] = previous[node]);
      count += +(seenAt[before] !== stamp);
      seenAt[node] = seenAt[before] = stamp;
    }
    this.count = count;
  }

  /** The legs at the ends of the trips just changed. They are long, and pass by jobs that are neighbours of neither stop. */
  addTripEnds(): void {
    const { previous, tripOf } = this.solution.chains;
    const { room, width, touched, touchedCount, end } = this.solution.trips;
    const leastRoom = this.leastRoom();
    const { days } = this.layout;
    for (let i = days.exist ? 0 : Math.max(0, touchedCount - MOST_TRIPS); i < touchedCount; i++) {
      const trip = touched[i];
      if (days.exist && this.solution.tourOf(trip)?.profile.day !== days.dayOf[this.applicant.job]) continue;
      const last = previous[end[trip]];
      if (room[tripOf[trip] * width] < leastRoom || last === trip) continue;
      this.add(trip);
      this.add(last);
    }
  }

  /** Every gap of the tour's trips that have room. */
  addTour(tour: Tour): void {
    const { next } = this.solution.chains;
    const { room, width, end } = this.solution.trips;
    const { gaps } = this;
    const leastRoom = this.leastRoom();
    let { count } = this;
    for (let trip = tour.start; trip !== tour.end; trip = end[trip]) {
      if (room[trip * width] < leastRoom) continue;
      for (let node = trip, last = end[trip]; node !== last; node = next[node]) gaps[count++] = node;
    }
    this.count = count;
  }

  /** Keeps the gaps where one of the job's stops may be on time and cost less than the cutoff. */
  sift(node: number): void {
    const { layout, gaps, detours, bounds } = this;
    if (layout.isTimed) this.keepOverlapping(layout.times.open[node], layout.times.close[node]);
    if (layout.hasDirections) return this.siftTurning(node);
    const { next, place, legCost, legTime, tourOf, tripOf } = this.solution.chains;
    const { room, width } = this.solution.trips;
    const { earliestDeparture, latestArrival, busy } = this.solution.timetable;
    const { tours } = this.solution.fleet;
    const { job, weight, leastOffset } = this.applicant;
    const here = place[node];
    const open = layout.times.open[node];
    const close = layout.times.close[node];
    const service = layout.times.service[node];
    const { cutoff } = this.shortlist;
    const overloadRate = this.solution.overloadPrice * layout.loads.perTypicalJob[0];
    let kept = 0;
    for (let i = 0, { count } = this; i < count; i++) {
      const after = (gaps[kept] = gaps[i]);
      const before = next[after];
      const tour = tours[tourOf[after]];
      const costs = layout.costsOf(tour);
      const inward = costs.into(here, place[after]);
      const outward = costs.between(here, place[before]);
      const detour = (detours[kept] = inward + outward - legCost[after]);
      let bound = leastOffset + detour * tour.rate - tour.relief;
      if (overloadRate < Infinity) {
        const left = Math.min(weight, room[tripOf[after] * width]);
        bound += overloadRate * (weight - left * +(left > 0));
      }
      bounds[kept] = bound;
      let passes = +(bound < cutoff);
      if (layout.isRestricted) passes &= +layout.mayCarry(tour.profile, job);
      if (layout.isTimed) {
        const times = layout.timesOf(tour);
        const approach = (times === costs ? inward : times.into(here, place[after])) * tour.timeRate;
        const driving = (times === costs ? outward : times.between(here, place[before])) * tour.timeRate;
        const onward = service * tour.serviceCoef + driving;
        const arrival = earliestDeparture[after] + approach;
        const latest = latestArrival[before] - onward;
        passes &= +(arrival <= close) & +(arrival <= latest) & +(open <= latest);
        if (layout.tracksDuration) {
          const added = approach + onward - legTime[after];
          passes &= +(busy[tour.end] + added <= tour.profile.maxDuration);
        }
      }
      kept += passes;
    }
    this.count = kept;
  }

  /** The same where stops may turn round. That takes four times the legs, so a gap with no time to spare is not priced. */
  private siftTurning(node: number): void {
    const { layout, gaps, detours, bounds, solution } = this;
    const { next, tourOf, legTime } = solution.chains;
    const { earliestDeparture, latestArrival } = solution.timetable;
    const { leastOffset, service } = this.applicant;
    let kept = 0;
    for (let i = 0, { count } = this; i < count; i++) {
      const after = (gaps[kept] = gaps[i]);
      const tour = solution.fleet.tours[tourOf[after]];
      const arrival = earliestDeparture[after] + legTime[after] + service * tour.serviceCoef;
      if (layout.isTimed && arrival > latestArrival[next[after]]) continue;
      const limit = (this.shortlist.cutoff - leastOffset + tour.relief) / tour.rate;
      detours[kept] = solution.directions.detour(tour, after, node, limit);
      bounds[kept] = leastOffset + detours[kept] * tour.rate - tour.relief;
      kept += +(detours[kept] < limit);
    }
    this.count = kept;
  }

  private leastRoom(): number {
    return this.applicant.leastRoom(this.shortlist.cutoff);
  }

  private add(gap: number): void {
    const { stamp } = this.applicant;
    this.gaps[this.count] = gap;
    this.count += +(this.seenAt[gap] !== stamp);
    this.seenAt[gap] = stamp;
  }

  private keepOverlapping(open: number, close: number): void {
    const { next } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { gaps, count } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const after = (gaps[kept] = gaps[i]);
      kept += +(earliestDeparture[after] <= close) & +(latestArrival[next[after]] >= open);
    }
    this.count = kept;
  }
}
