import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { T } from '../tuning.js';
import { Applicant } from './applicant.js';
import { Gaps, NEAR } from './gaps.js';
import { Pairs } from './pairs.js';
import { Reloads } from './reloads.js';
import { Shortlist, type Placement } from './shortlist.js';

/** How many of a job's neighbours have the gaps beside them tried. */
const SCAN = T('SCAN', 0);
const FAR = T('FAR', 1);
/** A tour is given up on once it has refused a job this often, and all but idle ones after this many trials. */
const MOST_REFUSALS = 4;
const MOST_TRIALS = 24;

/** Puts a job at its cheapest place. */
export class Inserter {
  private readonly layout: Layout;
  private readonly applicant: Applicant;
  private readonly shortlist: Shortlist;
  private readonly gaps: Gaps;
  private readonly pairs: Pairs;
  private readonly reloads: Reloads;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    this.applicant = new Applicant(solution);
    this.shortlist = new Shortlist(random);
    this.gaps = new Gaps(solution, this.applicant, this.shortlist);
    this.pairs = new Pairs(solution, this.applicant, this.shortlist);
    this.reloads = new Reloads(solution, this.applicant, this.shortlist);
  }

  /** Looks near the job first, and further only if need be. Returns whether a place under the limit was found. */
  insert(job: number, limit: number, blinks: boolean): boolean {
    this.listUsed(job, limit, blinks);
    this.scanIdleTours();
    return this.settleOn(MOST_REFUSALS, MOST_TRIALS);
  }

  /** The same at any price, but opening no vehicle. */
  insertOnUsed(job: number): boolean {
    this.listUsed(job, Infinity, true);
    return this.settleOn(MOST_REFUSALS, MOST_TRIALS);
  }

  /** Tries every place there is. */
  insertAnywhere(job: number, limit: number): boolean {
    this.applicant.begin(job);
    this.shortlist.reset(limit, false);
    this.scanUsedTours();
    this.scanIdleTours();
    return this.settleOn(Infinity, Infinity);
  }

  insertOn(tour: Tour, job: number, limit: number): boolean {
    this.applicant.begin(job);
    this.shortlist.reset(limit, false);
    this.scan(tour);
    return this.settleOn(MOST_REFUSALS, MOST_TRIALS);
  }

  private listUsed(job: number, limit: number, blinks: boolean): void {
    const { applicant, shortlist } = this;
    applicant.begin(job);
    shortlist.reset(limit, blinks);
    if (SCAN) return this.scanUsedTours();
    if (applicant.pickup !== NONE && applicant.depot === NONE) {
      this.scanToursNear(applicant.pickup);
      this.scanToursNear(applicant.node);
    } else this.probeNear();
    const isFound = !shortlist.isEmpty;
    if (applicant.depot !== NONE && this.isWorthReloading()) this.scanToursNear(applicant.node);
    if (!isFound && shortlist.best.cost > FAR * this.reach()) this.scanUsedTours();
  }

  /** What it costs to drive to the furthest of the neighbours that were tried. */
  private reach(): number {
    const { neighbours, proximity, placeOf, profiles } = this.layout;
    if (neighbours.count < NEAR) return -Infinity;
    const furthest = neighbours.nodes[neighbours.listOf(this.applicant.node) + NEAR - 1];
    return proximity.between(this.applicant.place, placeOf[furthest]) * profiles[0].rate;
  }

  private isWorthReloading(): boolean {
    const { proximity, placeOf, profiles } = this.layout;
    const outward = proximity.into(this.applicant.place, placeOf[this.applicant.pickup]) * profiles[0].rate;
    return this.shortlist.best.cost > outward || this.random.chance(0.05);
  }

  private probeNear(): void {
    const { applicant, gaps } = this;
    const { chains, holds, touched, touchedCount } = this.solution;
    const { previous } = chains;
    const { room, width } = holds;
    gaps.probeNear();
    // The legs at a tour's two ends are long, and pass by jobs that are no neighbours of either stop.
    for (let i = Math.max(0, touchedCount - 8); i < touchedCount; i++) {
      const tour = touched[i];
      if (tour.isIdle || room[tour.index * width] < applicant.weight) continue;
      gaps.probe(tour, applicant.depot === NONE || tour.size === 0 ? tour.start : chains.next[tour.start]);
      gaps.probe(tour, previous[tour.end]);
    }
  }

  private scanToursNear(node: number): void {
    const { neighbours } = this.layout;
    const list = neighbours.listOf(node);
    for (let i = list; i < list + Math.min(NEAR, neighbours.count); i++) {
      const tour = this.solution.tourOf(neighbours.nodes[i]);
      if (tour !== undefined) this.scan(tour);
    }
  }

  private scanUsedTours(): void {
    const { used } = this.solution.fleet;
    const { room, width } = this.solution.holds;
    const { weight } = this.applicant;
    for (let i = 0; i < used.length; i++) if (room[used[i].index * width] >= weight) this.scan(used[i]);
  }

  private scanIdleTours(): void {
    const { idle } = this.solution.fleet;
    const { place } = this.applicant;
    for (let type = 0; type < idle.length; type++) {
      if (idle[type].length === 0) continue;
      const tour = idle[type][idle[type].length - 1];
      const lastLeg = tour.costs.between(place, tour.profile.end.place) * tour.rate;
      if (tour.profile.openingCost + lastLeg < this.shortlist.best.cost) this.scan(tour);
    }
  }

  private scan(tour: Tour): void {
    const { applicant } = this;
    if (tour.scannedAt === applicant.stamp || !applicant.suits(tour)) return;
    tour.scannedAt = applicant.stamp;
    if (applicant.pickup === NONE) return this.gaps.scan(tour);
    if (applicant.depot === NONE) return this.pairs.scan(tour);
    this.gaps.scan(tour);
    this.pairs.scan(tour);
    this.reloads.scan(tour);
  }

  /** Tries the shortlist in order of bound until no bound is under the best price, and takes the best. */
  private settleOn(mostRefusals: number, mostTrials: number): boolean {
    const { shortlist, solution } = this;
    const { best } = shortlist;
    let trial = shortlist.takeUntried(mostRefusals);
    for (let trials = 1; trial?.tour !== undefined; trials++) {
      const { tour, first, firstAfter, second, secondAfter } = trial;
      const { cost, runningCost } = tour;
      this.attach(tour, trial);
      solution.settle(tour);
      const isBest = tour.cost - cost < best.cost;
      if (isBest) {
        best.set(tour, tour.cost - cost, first, firstAfter, second, secondAfter);
        best.runningCost = tour.runningCost;
      } else tour.refusals++;
      trial = shortlist.takeUntried(trials < mostTrials ? mostRefusals : 0);
      if (isBest && trial === undefined) return true;
      this.detach(tour, first, second, runningCost);
    }
    return best.tour !== undefined && this.take(best.tour, best);
  }

  private take(tour: Tour, placement: Placement): boolean {
    const { runningCost } = tour;
    this.attach(tour, placement);
    if (placement.second === NONE && Number.isNaN(placement.runningCost))
      this.solution.settleVisit(tour, placement.first);
    else this.solution.settle(tour, placement.runningCost);
    if (tour.cost < Infinity) return true;
    // Rounding can let through a place that misses a limit by a hair.
    this.detach(tour, placement.first, placement.second, runningCost);
    return false;
  }

  private attach(tour: Tour, { first, firstAfter, second, secondAfter }: Placement): void {
    this.solution.attach(tour, first, firstAfter);
    if (second !== NONE) this.solution.attach(tour, second, secondAfter);
  }

  private detach(tour: Tour, first: number, second: number, runningCost: number): void {
    if (second !== NONE) this.solution.detach(tour, second);
    this.solution.detach(tour, first);
    this.solution.settle(tour, runningCost);
  }
}
