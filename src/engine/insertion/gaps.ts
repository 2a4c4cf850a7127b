import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';

import { T } from '../tuning.js';
export const NEAR = T('NEAR', 20);
const SEEN = T('SEEN', 4);
const STOP = T('STOP', 0.5);

/** Finds the gaps between two stops where a one-stop job, or a dropoff whose goods are already loadable, can go. */
export class Gaps {
  private readonly layout: Layout;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
  ) {
    this.layout = solution.layout;
  }

  /** Every gap of a tour that suits the job. */
  scan(tour: Tour): void {
    const { room, width, end } = this.solution.trips;
    for (let trip = tour.start; trip !== tour.end; trip = end[trip]) {
      if (room[trip * width] >= this.applicant.weight) this.scanTrip(tour, trip, end[trip]);
    }
  }

  private scanTrip(tour: Tour, trip: number, end: number): void {
    const { next, place, legCost } = this.solution.chains;
    const { costs } = tour;
    const here = this.applicant.place;
    let longest = this.longestDetour(tour);
    for (let after = trip; after !== end;) {
      const before = next[after];
      const detour = costs.into(here, place[after]) + costs.between(here, place[before]) - legCost[after];
      if (detour < longest) {
        this.consider(tour, after, detour);
        longest = this.longestDetour(tour);
      }
      after = before;
    }
  }

  /** The gaps on either side of the job's nearest neighbours. This is where the search spends most of its time. */
  probeNear(): void {
    const { next, previous, tourOf, tripOf, place, legCost } = this.solution.chains;
    const { room, width } = this.solution.trips;
    const { tours } = this.solution.fleet;
    const { neighbours } = this.layout;
    const { nodes } = neighbours;
    const { shortlist } = this;
    const { place: here, weight } = this.applicant;
    const list = neighbours.listOf(this.applicant.node);
    let seen = 0;
    for (let i = list, last = list + Math.min(NEAR, neighbours.count); i < last; i++) {
      const node = nodes[i];
      if (room[tripOf[node] * width] < weight) continue;
      const tour = tours[tourOf[node]];
      const { costs, rate, waitingCost } = tour;
      const outward = costs.between(here, place[node]);
      if (++seen > SEEN && outward * rate * STOP > shortlist.cutoff + waitingCost) return;
      const before = previous[node];
      const ahead = costs.into(here, place[before]) + outward - legCost[before];
      const behind = costs.into(here, place[node]) + costs.between(here, place[next[node]]) - legCost[node];
      if (ahead * rate - waitingCost < shortlist.cutoff) this.consider(tour, before, ahead);
      if (behind * rate - waitingCost < shortlist.cutoff) this.consider(tour, node, behind);
    }
  }

  /** The gap after one node. */
  probe(tour: Tour, after: number): void {
    const { next, place, legCost } = this.solution.chains;
    const here = this.applicant.place;
    const detour = tour.costs.into(here, place[after]) + tour.costs.between(here, place[next[after]]) - legCost[after];
    if (detour * tour.rate - tour.waitingCost < this.shortlist.cutoff) this.consider(tour, after, detour);
  }

  private longestDetour(tour: Tour): number {
    return (this.shortlist.cutoff - tour.floor) / tour.rate;
  }

  private consider(tour: Tour, after: number, detour: number): void {
    const { layout, applicant } = this;
    let since = tour.start;
    if (applicant.depot !== NONE && (since = this.reloadBefore(tour, after)) === tour.start) return;
    const { trips, holds } = this.solution;
    if (!(layout.hasFlatLoads ? trips.hasRoom(since, applicant.job) : holds.fitsAfter(tour, applicant.job, after, since)))
      return;
    const runningCostChange = layout.isTimed ? this.timeChange(tour, after, since) : 0;
    if (runningCostChange === Infinity || !applicant.suits(tour)) return;
    const isExact =
      !applicant.isRich && !tour.isRich && (applicant.depot === NONE || !layout.depots[applicant.depot].isStaggered);
    const cost = tour.offset + detour * tour.rate + runningCostChange;
    this.shortlist.offer(tour, cost, isExact, applicant.node, after, NONE, NONE);
  }

  /** The reload at which the job would be loaded, or the tour's start if there is none. */
  private reloadBefore(tour: Tour, after: number): number {
    const { tripOf } = this.solution.chains;
    let trip = tripOf[after];
    while (trip !== tour.start && this.layout.depotOf[trip] !== this.applicant.depot) {
      trip = tripOf[this.solution.chains.previous[trip]];
    }
    return trip;
  }

  /** What the job adds to the tour's running cost here, or Infinity if it would not be on time. */
  private timeChange(tour: Tour, after: number, reload: number): number {
    const { applicant } = this;
    const { next, place, legTime } = this.solution.chains;
    const { earliestDeparture, latestArrival, busy } = this.solution.timetable;
    const { times, timeRate, profile } = tour;
    let departure = earliestDeparture[after];
    let loading = 0;
    if (applicant.depot !== NONE) {
      loading = this.layout.times.service[applicant.pickup] * profile.serviceCoef;
      const loaded = this.loadedAt(reload, loading);
      if (loaded + legTime[reload] > latestArrival[next[reload]]) return Infinity;
      departure = Math.max(departure, loaded + busy[after] - busy[reload]);
    }
    const before = next[after];
    const inward = times.into(applicant.place, place[after]) * timeRate;
    const begin = departure + inward < applicant.open ? applicant.open : departure + inward;
    if (begin > applicant.close) return Infinity;
    const onward = applicant.service * profile.serviceCoef + times.between(applicant.place, place[before]) * timeRate;
    if (begin + onward > latestArrival[before]) return Infinity;
    if (tour.hasForecast)
      return applicant.runningCostChange(tour, after, inward, onward, departure + inward, reload, loading);
    if (!this.layout.tracksDuration) return 0;

    const added = loading + inward + onward - legTime[after];
    const busyInAll = busy[tour.end] + added;
    const earliestEnd = Math.max(
      earliestDeparture[tour.end],
      begin + onward + busy[tour.end] - busy[after] - legTime[after],
    );
    const latestBegin = Math.min(applicant.close, latestArrival[before] - onward);
    let latestStart = Math.min(latestArrival[tour.start], latestBegin - inward - loading - busy[after]);
    if (loading > 0)
      latestStart = Math.min(latestStart, latestArrival[next[reload]] - legTime[reload] - busy[reload] - loading);
    const duration = Math.max(busyInAll, earliestEnd - latestStart);
    if (duration > profile.maxDuration) return Infinity;
    if (tour.isRich || applicant.isRich) return -Math.min(tour.waitingCost, profile.waitPrice * added);
    return profile.waitPrice * (duration - busyInAll) - tour.runningCost;
  }

  /** The earliest that a reload can be left with the job on board too. */
  private loadedAt(reload: number, loading: number): number {
    const { previous, legTime } = this.solution.chains;
    const { earliestDeparture, service } = this.solution.timetable;
    const { depots, times } = this.layout;
    const arrival = earliestDeparture[previous[reload]] + legTime[previous[reload]];
    const unhindered = Math.max(arrival, depots[this.applicant.depot].open) + service[reload];
    return Math.max(earliestDeparture[reload], Math.max(unhindered, times.open[this.applicant.pickup]) + loading);
  }
}
