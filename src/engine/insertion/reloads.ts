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
    const { applicant } = this;
    const { depotOf, jobOf, placeOf } = this.layout;
    const { next, place, legCost } = this.solution.chains;
    const { holds } = this.solution;
    const { costs, rate } = tour;
    const here = applicant.place;
    const depot = placeOf[applicant.pickup];
    const reload = applicant.spareReload();
    const offset = tour.profile.waitPrice > 0 ? tour.floor : tour.offset;
    let hasDelivered = false;
    for (let after = next[tour.start]; after !== tour.end; after = next[after]) {
      const before = next[after];
      if (depotOf[after] === applicant.depot) hasDelivered = jobOf[after] !== NONE;
      if (!hasDelivered) continue;

      const opening = costs.into(depot, place[after]) + costs.into(here, depot) + costs.between(here, place[before]);
      const openingCost = offset + (opening - legCost[after]) * rate;
      if (
        openingCost < this.shortlist.best.cost &&
        holds.fitsOnLeg(tour, applicant.job, after) &&
        this.canOpen(tour, after, depot)
      ) {
        this.shortlist.offer(tour, openingCost, false, reload, after, applicant.node, reload);
      }
      if (before === tour.end || depotOf[before] !== applicant.depot || jobOf[before] === NONE) continue;
      const closing = costs.into(here, place[after]) + costs.between(here, depot) + costs.between(depot, place[before]);
      const closingCost = offset + (closing - legCost[after]) * rate;
      if (
        closingCost < this.shortlist.best.cost &&
        holds.mayFitBeforeSplit(tour, applicant.job, after) &&
        this.canClose(tour, after, depot)
      ) {
        this.shortlist.offer(tour, closingCost, false, applicant.node, after, reload, applicant.node);
      }
    }
  }

  /** Whether there may be time for the depot and then the dropoff. */
  private canOpen(tour: Tour, after: number, depot: number): boolean {
    if (!this.layout.isTimed) return true;
    const { applicant } = this;
    const { next, place } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { times, timeRate, profile } = tour;
    const { open, close, service } = this.layout.times;
    const loading = Math.max(
      open[applicant.pickup],
      earliestDeparture[after] + times.into(depot, place[after]) * timeRate,
    );
    const arrival =
      loading + service[applicant.pickup] * profile.serviceCoef + times.into(applicant.place, depot) * timeRate;
    const begin = Math.max(applicant.open, arrival);
    const onward =
      applicant.service * profile.serviceCoef + times.between(applicant.place, place[next[after]]) * timeRate;
    return (
      loading <= close[applicant.pickup] && begin <= applicant.close && begin + onward <= latestArrival[next[after]]
    );
  }

  /** Whether there may be time for the dropoff and then the depot. */
  private canClose(tour: Tour, after: number, depot: number): boolean {
    if (!this.layout.isTimed) return true;
    const { applicant } = this;
    const { next, place } = this.solution.chains;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const { times, timeRate, profile } = tour;
    const begin = Math.max(
      applicant.open,
      earliestDeparture[after] + times.into(applicant.place, place[after]) * timeRate,
    );
    const driving = (times.between(applicant.place, depot) + times.between(depot, place[next[after]])) * timeRate;
    return (
      begin <= applicant.close &&
      begin + applicant.service * profile.serviceCoef + driving <= latestArrival[next[after]]
    );
  }
}
