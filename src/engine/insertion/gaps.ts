import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';
import type { Sieve } from './sieve.js';

/** Finds the gaps between two stops where a one-stop job, or a dropoff whose goods are already loadable, can go. */
export class Gaps {
  private readonly layout: Layout;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
    private readonly sieve: Sieve,
  ) {
    this.layout = solution.layout;
  }

  /** Offers the gaps in the sieve, and empties it. */
  offerSieved(): void {
    const { sieve, shortlist } = this;
    sieve.sift(this.applicant.node);
    const { bounds, count } = sieve;
    sieve.count = 0;
    if (count === 0) return;
    // The cheapest goes first, as it mostly rules out the rest.
    let cheapest = 0;
    for (let i = 1; i < count; i++) cheapest += +(bounds[i] < bounds[cheapest]) * (i - cheapest);
    this.consider(cheapest);
    for (let i = 0; i < count; i++) if (bounds[i] < shortlist.cutoff && i !== cheapest) this.consider(i);
  }

  private consider(rank: number): void {
    const { layout, applicant, sieve } = this;
    const after = sieve.gaps[rank];
    const tour = this.solution.fleet.tours[this.solution.chains.tourOf[after]];
    if (layout.bundles.hasTies && layout.bundles.tiedTo[after] !== NONE) return;
    let since = tour.start;
    if (applicant.depot !== NONE && (since = this.reloadBefore(tour, after)) === tour.start) return;
    const { trips, holds } = this.solution;
    if (!layout.hasFlatLoads && !holds.fitsAfter(tour, applicant.job, after, since)) return;
    const overloadCost = layout.hasFlatLoads
      ? this.solution.priceOfOverload(trips.addedOverload(since, applicant.job))
      : 0;
    if (overloadCost === Infinity) return;
    const runningCostChange = layout.isTimed ? this.timeChange(tour, after, since) : 0;
    if (runningCostChange === Infinity || !applicant.suits(tour)) return;
    const isExact =
      !applicant.isRich && !tour.isRich && (applicant.depot === NONE || !layout.depots[applicant.depot].isStaggered);
    const cost = tour.offset + sieve.detours[rank] * tour.rate + runningCostChange + overloadCost;
    this.shortlist.offer(tour, cost, isExact, applicant.node, after, NONE, NONE);
  }

  /** The reload at which the job would be loaded, or the tour's start if there is none. */
  private reloadBefore(tour: Tour, after: number): number {
    const { tripOf } = this.solution.chains;
    let trip = tripOf[after];
    while (trip !== tour.start && this.layout.depotOf[trip] !== this.applicant.depot) {
      if (this.layout.hasShuttles) return tour.start;
      trip = tripOf[this.solution.chains.previous[trip]];
    }
    return trip;
  }

  /** What the job adds to the tour's running cost here, or Infinity if it would not be on time. */
  private timeChange(tour: Tour, after: number, reload: number): number {
    const { applicant } = this;
    const { next, place, legTime } = this.solution.chains;
    const { earliestDeparture, latestArrival, busy } = this.solution.timetable;
    const { timeRate, profile } = tour;
    const times = this.layout.timesOf(tour);
    let departure = earliestDeparture[after];
    let loading = 0;
    if (applicant.depot !== NONE) {
      loading = this.layout.times.service[applicant.pickup] * profile.serviceCoef;
      const loaded = this.loadedAt(reload, loading);
      if (loaded + legTime[reload] > latestArrival[next[reload]]) return Infinity;
      departure = Math.max(departure, loaded + busy[after] - busy[reload]);
    }
    const before = next[after];
    const { hasDirections } = this.layout;
    const { directions } = this.solution;
    if (hasDirections) directions.time(tour, after, applicant.node);
    const inward = (hasDirections ? directions.inward : times.into(applicant.place, place[after])) * timeRate;
    const begin = departure + inward < applicant.open ? applicant.open : departure + inward;
    if (begin > applicant.close) return Infinity;
    const outward = hasDirections ? directions.outward : times.between(applicant.place, place[before]);
    const onward = applicant.service * profile.serviceCoef + outward * timeRate;
    if (begin + onward > latestArrival[before]) return Infinity;
    if (tour.forecastCost < Infinity)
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
