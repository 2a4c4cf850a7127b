import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import { Visit } from '../solution/forecast.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { Premiums } from './premiums.js';

/** The job that a place is being sought for. */
export class Applicant {
  job = NONE;
  /** Its only node, or its second. */
  node = NONE;
  place = NONE;
  open = 0;
  close = Infinity;
  /** Before the vehicle's coefficient. */
  service = 0;
  /** Its amount on the first tracked dimension. */
  weight = 0;
  /** The first of several nodes, or the pickup that a reload stands in for; else NONE. */
  pickup = NONE;
  depot = NONE;
  isRich = false;
  /** The least that it costs on any tour, before any leg. */
  leastOffset = 0;
  /** For asking a forecast about the job. */
  private readonly visit = new Visit();
  /** Differs from job to job, to tell which of a tour's notes are about this one. */
  stamp = 0;
  private readonly layout: Layout;
  private readonly premiums: Premiums;

  constructor(private readonly solution: Solution) {
    this.layout = solution.layout;
    this.premiums = new Premiums(solution);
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
    this.leastOffset = this.layout.leastCosts.visit[job];
    this.stamp = (this.stamp + 1) | 0;
    if (this.layout.hasPremiums) this.premiums.begin(job);
  }

  /** The least room, on the first tracked dimension, that a trip needs for the job to cost less than the cutoff. */
  leastRoom(cutoff: number): number {
    const { overloadPrice } = this.solution;
    if (overloadPrice === Infinity) return this.weight;
    const least = this.weight - Math.max(0, cutoff) / (overloadPrice * this.layout.loads.perTypicalJob[0]);
    return least > 0 ? least : -Number.MAX_VALUE;
  }

  /** Whether the tour could take the job at all. If so, its `offset` and `floor` are set. */
  suits(tour: Tour): boolean {
    if (tour.seenAt !== this.stamp) this.size(tour);
    return tour.offset < Infinity;
  }

  /**
   * What the job adds to a tour's running cost by its forecast, or else the least that it can. `inward` and `onward`
   * are the times from leaving the node before it and to reaching the next; `delay` is added earlier, by its pickup.
   */
  runningCostChange(
    tour: Tour,
    after: number,
    inward: number,
    onward: number,
    notBefore: number,
    delayedFrom: number,
    delay: number,
  ): number {
    const { visit } = this;
    if (tour.forecastCost === Infinity) {
      const added = delay + inward + onward - this.solution.chains.legTime[after];
      return -Math.min(tour.waitingCost, Math.max(0, tour.profile.waitPrice * added));
    }
    visit.set(this.node, after, inward, onward, notBefore, delayedFrom, delay);
    return this.solution.forecast.estimate(tour, visit);
  }

  /** No price lets a job on a vehicle that is too small for it alone. */
  private mayFit(tour: Tour): boolean {
    const { trips, overloadPrice } = this.solution;
    if (overloadPrice === Infinity) return trips.addedOverload(tour.start, this.job) === 0;
    const { amount, width } = this.layout.loads;
    for (let k = 0; k < width; k++) if (amount[this.job * width + k] > tour.profile.capacity[k]) return false;
    return true;
  }

  private size(tour: Tour): void {
    const { layout, job } = this;
    const { profile } = tour;
    tour.seenAt = this.stamp;
    tour.refusals = tour.pairRefusals = 0;
    if (!this.mayFit(tour) || (layout.isRestricted && !layout.mayCarry(profile, job))) {
      tour.offset = Infinity;
      return;
    }
    tour.offset =
      (tour.size === 0 ? profile.openingCost : 0) + (profile.pricesTasks ? layout.visitCost(profile, job) : 0);
    if (layout.hasPremiums) tour.offset += this.premiums.on(tour);
    tour.floor = tour.offset - tour.relief;
  }
}
