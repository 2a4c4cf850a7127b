import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Shortlist } from './shortlist.js';

/** Where vehicles load only when empty: finds the place for a new trip that holds just the job, between two others. */
export class Shuttles {
  private readonly layout: Layout;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly shortlist: Shortlist,
  ) {
    this.layout = solution.layout;
  }

  /** The tour must suit the job. The place must be tried to be priced, as the stops beside it may turn round. */
  scan(tour: Tour): void {
    const { applicant, layout } = this;
    const { previous, place, legCost } = this.solution.chains;
    const costs = layout.costsOf(tour);
    const depot = layout.placeOf[applicant.pickup];
    let least = Infinity;
    let bestAfter = NONE;
    for (let trip = tour.start; trip !== tour.end;) {
      trip = this.solution.trips.end[trip];
      const after = previous[trip];
      for (let direction = 0; direction < 2; direction++) {
        const here = direction === 0 ? applicant.place : layout.otherPlaceOf[applicant.node];
        const round = costs.into(depot, place[after]) + costs.into(here, depot) + costs.between(here, place[trip]);
        if (round - legCost[after] >= least || !this.mayBeOnTime(tour, after, depot, here)) continue;
        least = round - legCost[after];
        bestAfter = after;
      }
    }
    if (bestAfter === NONE) return;
    const reload = this.solution.spareReload(applicant.job);
    this.shortlist.offer(tour, tour.floor + least * tour.rate, false, reload, bestAfter, applicant.node, reload);
  }

  private mayBeOnTime(tour: Tour, after: number, depot: number, here: number): boolean {
    const { applicant, layout } = this;
    if (!layout.isTimed) return true;
    const { next, place } = this.solution.chains;
    const { otherPlace } = this.solution.directions;
    const { earliestDeparture, latestArrival } = this.solution.timetable;
    const times = layout.timesOf(tour);
    const approach = Math.min(times.into(depot, place[after]), times.into(depot, otherPlace[after]));
    const driving = approach + times.into(here, depot) + times.between(here, place[next[after]]);
    const work = layout.times.service[applicant.pickup] + applicant.service;
    return earliestDeparture[after] + driving * tour.timeRate + work * tour.serviceCoef <= latestArrival[next[after]];
  }
}
