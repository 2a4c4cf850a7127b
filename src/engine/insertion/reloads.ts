import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';

/**
 * Finds places for a dropoff beside a new reload, after one at the same depot. The new reload takes over the rest
 * of that trip's goods, which changes times and loads on both sides, so these places must be tried to be priced.
 */
export class Reloads {
  private readonly layout: Layout;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
  ) {
    this.layout = solution.layout;
  }

  /** The tour must suit the job. */
  scan(tour: Tour): void {
    const { applicant, shortlist } = this;
    const { depotOf, jobOf, placeOf, loads } = this.layout;
    const { next, place, legCost } = this.solution.chains;
    const { costs, rate, offset, waitingCost } = tour;
    const { place: here, node } = applicant;
    const depot = placeOf[applicant.pickup];
    const reload = this.solution.spareReload(applicant.job);
    const outward = costs.into(here, depot);
    const homeward = costs.between(here, depot);
    let hasDelivered = false;
    let delivered = 0;
    for (let after = next[tour.start]; after !== tour.end; after = next[after]) {
      const before = next[after];
      if (depotOf[after] === applicant.depot) hasDelivered = jobOf[after] !== NONE;
      delivered = jobOf[after] === NONE ? 0 : delivered + loads.amount[jobOf[after] * loads.width];
      if (!hasDelivered) continue;

      const opening =
        offset +
        (costs.into(depot, place[after]) + outward + costs.between(here, place[before]) - legCost[after]) * rate;
      if (opening - waitingCost < shortlist.cutoff && this.mayFitAfterSplit(tour, after, delivered)) {
        shortlist.offer(tour, opening + this.timeChange(tour, after, depot, true), false, reload, after, node, reload);
      }
      if (before === tour.end || depotOf[before] !== applicant.depot || jobOf[before] === NONE) continue;
      const closing =
        offset +
        (costs.into(here, place[after]) + homeward + costs.between(depot, place[before]) - legCost[after]) * rate;
      if (closing - waitingCost < shortlist.cutoff && this.mayFitBeforeSplit(tour, after, delivered)) {
        shortlist.offer(tour, closing + this.timeChange(tour, after, depot, false), false, node, after, reload, node);
      }
    }
  }

  /** `delivered` is what the trip has dropped off up to the node, on the first tracked dimension. */
  private mayFitAfterSplit(tour: Tour, after: number, delivered: number): boolean {
    const { holds, trips, chains } = this.solution;
    if (!this.layout.hasFlatLoads) return holds.fitsOnLeg(tour, this.applicant.pickup, after);
    return trips.room[chains.tripOf[after] * trips.width] + delivered >= this.applicant.weight;
  }

  private mayFitBeforeSplit(tour: Tour, after: number, delivered: number): boolean {
    if (!this.layout.hasFlatLoads) return this.solution.holds.mayFitBeforeSplit(tour, this.applicant.job, after);
    return tour.profile.capacity[0] - delivered >= this.applicant.weight;
  }

  /** About what it adds to the running cost to call at the depot just before or after the dropoff; Infinity if late. */
  private timeChange(tour: Tour, after: number, depot: number, loadsFirst: boolean): number {
    if (!this.layout.isTimed) return 0;
    const { applicant } = this;
    const { next, place } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { timeRate, profile } = tour;
    const times = this.layout.timesOf(tour);
    const { open, service } = this.layout.times;
    const here = applicant.place;
    const from = place[after];
    const to = place[next[after]];
    const loading = service[applicant.pickup] * profile.serviceCoef;
    const fromDepot = loading + times.into(here, depot) * timeRate;
    const inward = loadsFirst
      ? times.into(depot, from) * timeRate + fromDepot
      : loading + times.into(here, from) * timeRate;
    const driving = loadsFirst ? times.between(here, to) : times.between(here, depot) + times.between(depot, to);
    const onward = applicant.service * profile.serviceCoef + driving * timeRate;
    const begin = Math.max(applicant.open, earliestDeparture[after] + inward, open[applicant.pickup] + fromDepot);
    if (begin > applicant.close || begin + onward > latestArrival[next[after]]) return Infinity;
    return applicant.runningCostChange(tour, after, inward, onward, begin, NONE, 0);
  }
}
