import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';

/** The job that a place is being sought for. */
export class Applicant {
  job = NONE;
  /** Its only or last node. */
  node = NONE;
  place = NONE;
  open = 0;
  close = Infinity;
  /** Before the vehicle's coefficient. */
  service = 0;
  /** Its amount on the first tracked dimension. */
  weight = 0;
  /** Its general pickup, or the one that a reload stands in for; else NONE. */
  pickup = NONE;
  depot = NONE;
  isRich = false;
  /** Differs from job to job, to tell which of a tour's notes are about this one. */
  stamp = 0;
  private readonly layout: Layout;

  constructor(private readonly solution: Solution) {
    this.layout = solution.layout;
  }

  begin(job: number): void {
    const { firstNode, secondNode, placeOf, times, loads, depotOf, depotPickup, isRich } = this.layout;
    const isPair = secondNode[job] !== NONE;
    const node = isPair ? secondNode[job] : firstNode[job];
    this.job = job;
    this.node = node;
    this.place = placeOf[node];
    this.open = times.open[node];
    this.close = times.close[node];
    this.service = times.service[node];
    this.weight = loads.amount[job * loads.width];
    this.pickup = isPair ? firstNode[job] : depotPickup[job];
    this.depot = depotOf[node];
    this.isRich = isRich[node] === 1;
    this.stamp = (this.stamp + 1) | 0;
  }

  /** Whether the tour could take the job at all. If so, its `offset` and `floor` are set. */
  suits(tour: Tour): boolean {
    if (tour.seenAt !== this.stamp) this.size(tour);
    return tour.offset < Infinity;
  }

  /** A node that is free to serve as a reload at the job's depot. */
  spareReload(): number {
    const { tourOf } = this.solution.chains;
    const { depots, depotPickup } = this.layout;
    if (tourOf[this.pickup] === NONE) return this.pickup;
    return depotPickup[depots[this.depot].jobs.find((job) => tourOf[depotPickup[job]] === NONE) ?? this.job];
  }

  private size(tour: Tour): void {
    const { layout, job } = this;
    const { profile } = tour;
    tour.seenAt = this.stamp;
    tour.refusals = 0;
    if (!this.solution.holds.hasRoom(tour, job) || (layout.isRestricted && !layout.mayCarry(profile, job))) {
      tour.offset = Infinity;
      return;
    }
    tour.offset =
      (tour.size === 0 ? profile.openingCost : 0) + (profile.pricesTasks ? layout.visitCost(profile, job) : 0);
    tour.floor = tour.offset - tour.runningCost;
  }
}
