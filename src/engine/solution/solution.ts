import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import { specialised } from '../specialise.js';
import { Chains } from './chains.js';
import { Directions } from './directions.js';
import { Fleet } from './fleet.js';
import { Forecast } from './forecast.js';
import { Holds } from './holds.js';
import { Inspector } from './inspector.js';
import { JobSet } from './job-set.js';
import { Manifests } from './manifests.js';
import { Shares } from './shares.js';
import { Timetable } from './timetable.js';
import type { Tour } from './tour.js';
import { Trips } from './trips.js';

/**
 * The plan that a search works on. Nodes are attached and detached, each changed tour is then settled, and the
 * whole change is either committed or rolled back.
 */
export class Solution {
  readonly fleet: Fleet;
  readonly chains: Chains;
  readonly directions: Directions;
  readonly trips: Trips;
  readonly manifests: Manifests;
  readonly timetable: Timetable;
  readonly holds: Holds;
  readonly forecast: Forecast;
  readonly inspector: Inspector;
  readonly shares: Shares;
  /** The jobs left out, as of the last commit. A job that is neither here nor on a tour belongs to another thread. */
  readonly absent: JobSet;
  /** The tours changed since the last commit. */
  readonly touched: Tour[] = [];
  touchedCount = 0;
  /** As of the last commit, with the shared costs in the first. They are kept apart so that huge penalties cannot drown small savings. */
  routeCost = 0;
  penalty = 0;
  /** What it costs to carry one typical job too many. It is part of `routeCost`. */
  overloadPrice = Infinity;
  /** As of the last commit. */
  overloadedTours = 0;
  /** A made-up cost of driving, as a share of the true one. It is in the tours' costs, but not in `routeCost`. */
  private toll = 0;

  constructor(readonly layout: Layout) {
    this.fleet = new Fleet(layout);
    const { tours } = this.fleet;
    this.chains = specialised(new Chains(layout, tours));
    this.directions = specialised(new Directions(layout, this.chains));
    this.trips = specialised(new Trips(layout, this.chains, tours));
    this.manifests = new Manifests(layout, this.chains.next.length);
    this.timetable = specialised(new Timetable(layout, this.chains, this.trips, this.manifests, tours));
    this.holds = specialised(new Holds(layout, this.chains, this.manifests));
    this.forecast = specialised(new Forecast(layout, this.chains, this.timetable));
    const { chains, trips, manifests, timetable, holds, forecast } = this;
    this.inspector = specialised(new Inspector(layout, chains, trips, manifests, timetable, holds, forecast));
    this.shares = new Shares(layout.problem, this.fleet);
    this.absent = new JobSet(layout.problem.jobs.length);
  }

  tourOf(node: number): Tour | undefined {
    const index = this.chains.tourOf[node];
    return index === NONE ? undefined : this.fleet.tours[index];
  }

  isRouted(job: number): boolean {
    if (this.layout.days.recurs(job)) return this.visitOf(job, 0) !== NONE;
    return this.chains.tourOf[this.layout.firstNode[job]] !== NONE;
  }

  /** A job's first visit that is on a tour, from a day on and then from the start of the calendar; or NONE. */
  visitOf(job: number, fromDay: number): number {
    const { days, firstNode } = this.layout;
    for (let left = days.count, day = fromDay; left > 0; left--, day = day + 1 === days.count ? 0 : day + 1) {
      if (this.chains.tourOf[firstNode[days.visitOn(job, day)]] !== NONE) return days.visitOn(job, day);
    }
    return NONE;
  }

  /** In stops. Where time links a vehicle's trips, its whole tour counts as one. */
  meanTripSize(): number {
    const { end } = this.trips;
    let stops = 0;
    let count = 0;
    for (const tour of this.fleet.used) {
      let reloads = 0;
      for (let trip = end[tour.start]; trip !== tour.end; trip = end[trip]) reloads++;
      stops += tour.size - reloads;
      count += this.layout.isTimed ? 1 : Math.max(1, reloads);
    }
    return stops / Math.max(1, count);
  }

  /**
   * A node that is free to serve as a reload at the depot of a job that is on no tour. It is the pickup of that job or
   * of one on a tour, so no other thread can take it too. There is always one, as each reload has a job of its own.
   */
  spareReload(job: number): number {
    const { tourOf } = this.chains;
    const { depots, depotOf, depotPickup, days } = this.layout;
    const own = depotPickup[job];
    if (tourOf[own] === NONE) return own;
    const { jobs } = depots[depotOf[own]];
    // Each day has an equal stretch of the list, and keeps to its own nodes.
    for (let i = days.exist ? ((days.dayOf[job] + 1) * jobs.length) / (days.count + 1) : 0; i < jobs.length; i++) {
      if (tourOf[depotPickup[jobs[i]]] === NONE && this.isRouted(jobs[i])) return depotPickup[jobs[i]];
    }
    return own;
  }

  attach(tour: Tour, node: number, after: number): void {
    this.touch(tour);
    this.chains.link(tour, node, after);
    if (this.layout.hasDirections) this.directions.reconsider(tour, after, this.chains.next[node]);
    if (this.layout.jobOf[node] === NONE) this.trips.split(tour, node);
    else this.count(tour, node, 1);
  }

  detach(tour: Tour, node: number): void {
    this.touch(tour);
    if (this.layout.jobOf[node] === NONE) this.trips.merge(node);
    else this.count(tour, node, -1);
    this.chains.unlink(tour, node);
    if (this.layout.hasDirections && !tour.isIdle)
      this.directions.reconsider(tour, this.chains.previous[node], this.chains.next[node]);
  }

  detachJob(tour: Tour, job: number): void {
    const { firstNode, sibling } = this.layout;
    for (let node = firstNode[job]; node !== NONE; node = sibling[node]) this.detach(tour, node);
  }

  /** Brings a changed tour's cost and caches up to date. */
  settle(tour: Tour): void {
    tour.culprit = NONE;
    tour.savableCost = tour.surcharged = 0;
    const isFit = this.keepsBasicRules(tour);
    if (tour.isIdle || !isFit) tour.runningCost = tour.isIdle ? 0 : Infinity;
    else tour.runningCost = this.inspector.runningCost(tour);
    this.inspector.noteWaiting(tour);
    this.price(tour);
  }

  /** A settled tour's cost, with what all tours share. */
  costWith(tour: Tour): number {
    return this.shares.exist ? tour.cost + this.shares.now() : tour.cost;
  }

  /** Returns `costWith` the tour. */
  beginTrial(tour: Tour): number {
    tour.runningBeforeTrial.takeFrom(tour);
    return this.costWith(tour);
  }

  /** Settles a tour that has been put back as it was before a trial. */
  endTrial(tour: Tour): void {
    this.keepsBasicRules(tour);
    tour.runningBeforeTrial.giveTo(tour);
    this.inspector.noteWaiting(tour);
    this.price(tour);
  }

  /** Ends a hurry. Returns whether the evaluator passes what was taken on trust. */
  confirm(): boolean {
    this.inspector.isHurried = false;
    for (let i = 0; i < this.touchedCount; i++) {
      if (!this.touched[i].isIdle && !this.inspector.isConfirmed(this.touched[i])) return false;
    }
    return true;
  }

  /** Settles a tour after one visit was attached at a place that the caches showed to be feasible. */
  settleVisit(tour: Tour, visit: number): void {
    const { layout } = this;
    if (!layout.hasFlatLoads || layout.tracksDuration) return this.settle(tour);
    if (layout.isTimed) {
      if (layout.hasDirections || this.timetable.delaysReload(visit)) return this.settle(tour);
      this.timetable.update(tour, visit);
    }
    this.price(tour);
  }

  /** Brings a tour's caches up to date, but not its cost. */
  keepsBasicRules(tour: Tour): boolean {
    const isFit = this.inspector.keepsBasicRules(tour);
    return isFit && (this.overloadPrice < Infinity || this.trips.overloadOf(tour) === 0);
  }

  /** Detaches the reloads that no longer load anything. */
  dropEmptyReloads(tour: Tour): void {
    if (this.layout.depots.length === 0) return;
    const { end } = this.trips;
    if (!this.layout.hasFlatLoads) this.manifests.build(tour, this.chains.next);
    for (let reload = end[tour.start]; reload !== tour.end; reload = end[reload]) {
      if (this.inspector.loadsNothing(reload)) this.detach(tour, reload);
    }
  }

  /** What the tours cost now, less what they cost at the last commit. Their shared costs count in the smooth version. */
  routeCostChange(): number {
    let change = this.shares.exist ? this.shares.change() : 0;
    for (let i = 0; i < this.touchedCount; i++) change += this.touched[i].cost - this.touched[i].committedCost;
    return change;
  }

  /** The first `count` of `jobs` are those that may have been left out or brought in. */
  commit(jobs: Int32Array, count: number): void {
    const change = this.routeCostChange();
    this.routeCost += change;
    if (this.shares.exist) this.shares.commit();
    if (this.shares.exist || this.toll > 0 || !(-change <= this.routeCost)) this.sumRouteCosts();
    this.chains.commit();
    this.directions.commit();
    this.trips.commit();
    while (this.touchedCount > 0) {
      const tour = this.touched[--this.touchedCount];
      this.overloadedTours += +(tour.overload > 0) - +(tour.committedOverload > 0);
      tour.commit();
    }
    let isAbsenceChanged = false;
    for (let i = 0; i < count; i++) {
      if (this.isRouted(jobs[i]) !== this.absent.has(jobs[i])) continue;
      isAbsenceChanged = true;
      if (this.isRouted(jobs[i])) this.absent.delete(jobs[i]);
      else this.absent.add(jobs[i]);
    }
    if (isAbsenceChanged) this.sumPenalties();
  }

  rollBack(): void {
    this.inspector.isHurried = false;
    this.chains.rollBack();
    this.directions.rollBack();
    this.trips.rollBack();
    while (this.touchedCount > 0) {
      const tour = this.touched[--this.touchedCount];
      tour.rollBack();
      this.fleet.refile(tour);
      this.inspector.rebuild(tour);
      this.inspector.noteWaiting(tour);
    }
  }

  /** Nothing may be uncommitted, and the price must be finite. */
  setOverloadPrice(price: number): void {
    this.overloadPrice = price;
    this.routeCost = 0;
    for (const tour of this.fleet.used) {
      if (tour.overload > 0) this.price(tour);
      this.routeCost += tour.committedCost = tour.cost;
    }
  }

  /** Nothing may be uncommitted. */
  setToll(toll: number): void {
    if (toll === this.toll) return;
    this.toll = toll;
    for (const tour of this.fleet.tours) {
      tour.rate = tour.profile.rate * (1 + toll);
      this.price(tour);
      tour.committedCost = tour.cost;
    }
  }

  /** What an overload of so many typical jobs costs. */
  priceOfOverload(overload: number): number {
    return overload > 0 ? overload * this.overloadPrice : 0;
  }

  sumPenalties(): void {
    let sum = 0;
    for (let i = 0; i < this.absent.size; i++) sum += this.layout.penalty[this.absent.members[i]];
    this.penalty = sum;
  }

  touch(tour: Tour): void {
    if (tour.isTouched) return;
    tour.isTouched = true;
    this.touched[this.touchedCount++] = tour;
  }

  private sumRouteCosts(): void {
    let sum = this.shares.committed;
    for (const { cost, length, profile } of this.fleet.used)
      sum += this.toll > 0 ? cost - this.toll * profile.rate * length : cost;
    this.routeCost = sum;
  }

  private count(tour: Tour, node: number, sign: number): void {
    const { layout } = this;
    const job = layout.jobOf[node];
    tour.richCount += sign * layout.isRich[node];
    this.trips.carry(this.chains.tripOf[node], job, sign);
    if (tour.profile.pricesTasks && layout.firstNode[job] === node)
      tour.visitCost += sign * layout.visitCost(tour.profile, job);
    if (layout.hasPremiums && layout.problem.clustering !== undefined) {
      const { tasks, clustering } = layout.problem;
      tour.longitudes += sign * clustering.globe.longitude[tasks[node].location];
      tour.latitudes += sign * clustering.globe.latitude[tasks[node].location];
    }
  }

  private price(tour: Tour): void {
    const { isIdle, profile } = tour;
    tour.overload = this.overloadPrice < Infinity && !isIdle ? this.trips.overloadOf(tour) : 0;
    const extras = tour.visitCost + tour.runningCost + this.priceOfOverload(tour.overload);
    tour.cost = isIdle ? 0 : profile.openingCost + tour.rate * tour.length + extras;
    this.fleet.refile(tour);
  }
}
