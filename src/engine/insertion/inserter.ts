import { specialised } from '../specialise.js';
import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { T } from '../tuning.js';
import { Applicant } from './applicant.js';
import { Gaps } from './gaps.js';
import { PairTours } from './pair-tours.js';
import { Pairs } from './pairs.js';
import { Reloads } from './reloads.js';
import { Shortlist, type Placement } from './shortlist.js';

/** How many of a job's neighbours have the gaps beside them tried. */
const NEAR = T('NEAR', 20);
const NEAR0 = T('NEAR0', 8);
const WIDE = T('WIDE', 64);
const FARP = T('FARP', 0.05);
const PNEAR = T('PNEAR', 20);
const PFAR = T('PFAR', 0.2);
const RELOADTOURS = T('RELOADTOURS', 4);
const RELOADK = T('RELOADK', 1);
const T0 = T('T0', 0.3);
const U0 = T('U0', 0.6);
const FAR = T('FAR', 1);
/** A tour is given up on once it has refused a job this often, and all but idle ones after this many trials. */
const MOST_REFUSALS = 4;
const MOST_TRIALS = 24;

/** Puts a job at its cheapest place. */
export class Inserter {
  /** How far above the lowest estimate a place is still worth listing. */
  margin = Infinity;
  private isThorough = false;
  private readonly layout: Layout;
  private readonly applicant: Applicant;
  private readonly shortlist: Shortlist;
  private readonly gaps: Gaps;
  private readonly pairs: Pairs;
  private readonly pairTours: PairTours;
  private readonly reloads: Reloads;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    this.applicant = specialised(new Applicant(solution));
    this.shortlist = specialised(new Shortlist(random));
    this.gaps = specialised(new Gaps(solution, this.applicant, this.shortlist));
    this.pairs = specialised(new Pairs(solution, this.applicant, this.shortlist));
    this.pairTours = specialised(new PairTours(solution, this.applicant, this.gaps.sieve));
    this.reloads = specialised(new Reloads(solution, this.applicant, this.shortlist));
  }

  /** Looks near the job first, and further only if need be. Returns whether a place under the limit was found. */
  insert(job: number, limit: number, blinks: boolean, opensTours = true): boolean {
    const { shortlist } = this;
    for (let margin = this.margin; ; margin = Infinity) {
      this.applicant.begin(job);
      shortlist.reset(limit, blinks, margin);
      if (this.layout.secondNode[job] === NONE) this.listForStop(blinks);
      else this.listForPair(blinks);
      if (opensTours) this.scanIdleTours();
      const isNarrowed = shortlist.cutoff < shortlist.best.cost;
      if (
        this.layout.rigour === 'rough' ? this.settleOn(MOST_REFUSALS, MOST_TRIALS) : this.settleOn(Infinity, Infinity)
      )
        return true;
      if (!isNarrowed) return false;
    }
  }

  /** Tries every place there is. */
  insertAnywhere(job: number, limit: number): boolean {
    this.applicant.begin(job);
    this.isThorough = true;
    this.shortlist.reset(limit, false, Infinity);
    this.scanUsedTours();
    this.scanIdleTours();
    this.isThorough = false;
    return this.settleOn(Infinity, Infinity);
  }

  insertOn(tour: Tour, job: number, limit: number): boolean {
    this.applicant.begin(job);
    this.shortlist.reset(limit, false, Infinity);
    this.scan(tour);
    return this.settleOn(MOST_REFUSALS, MOST_TRIALS);
  }

  private listForPair(isHurried: boolean): void {
    const { applicant, shortlist, pairTours } = this;
    this.listToursNear(applicant.pickup);
    this.listToursNear(applicant.node);
    this.scanPairTours();
    if (!shortlist.isEmpty || (isHurried && !this.random.chance(PFAR))) return;
    for (const tour of this.solution.fleet.used) pairTours.add(tour);
    this.scanPairTours();
  }

  private listToursNear(node: number): void {
    const { neighbours } = this.layout;
    const list = neighbours.listOf(node);
    for (let i = list; i < list + Math.min(PNEAR, neighbours.count); i++) {
      const tour = this.solution.tourOf(neighbours.nodes[i]);
      if (tour !== undefined) this.pairTours.add(tour);
    }
  }

  private scanPairTours(): void {
    const { pairTours } = this;
    pairTours.narrow();
    for (let i = 0; i < pairTours.count; i++) {
      const tour = pairTours.tours[i];
      if (pairTours.least[tour.index] < this.shortlist.cutoff) this.scan(tour);
    }
    pairTours.count = 0;
  }

  private listForStop(isHurried: boolean): void {
    const { applicant, shortlist } = this;
    this.probeNear();
    const isFound = !shortlist.isEmpty;
    if (applicant.depot !== NONE && this.isWorthReloading()) this.scanToursNear(applicant.node, RELOADTOURS);
    if (isFound || shortlist.cutoff - applicant.leastOffset <= FAR * this.reach(WIDE)) return;
    if (applicant.depot !== NONE && (!isHurried || this.random.chance(FARP))) this.scanUsedTours();
    else this.scanAllGaps();
  }

  /** What it costs to drive to the furthest of the neighbours that were tried. */
  private reach(near: number): number {
    const { neighbours, proximity, placeOf, profiles } = this.layout;
    if (neighbours.count < near) return -Infinity;
    const furthest = neighbours.nodes[neighbours.listOf(this.applicant.node) + near - 1];
    return proximity.between(this.applicant.place, placeOf[furthest]) * profiles[0].rate;
  }

  private isWorthReloading(): boolean {
    const { proximity, placeOf, profiles } = this.layout;
    const outward = proximity.into(this.applicant.place, placeOf[this.applicant.pickup]) * profiles[0].rate;
    return this.shortlist.cutoff - this.applicant.leastOffset > RELOADK * outward || this.random.chance(0.03);
  }

  private probeNear(): void {
    const { gaps } = this;
    gaps.sieve.addTripEnds();
    for (let from = 0, until = NEAR0; ; from = until, until *= 2) {
      gaps.sieve.addNear(from, until);
      gaps.offerCollected();
      if (until >= WIDE || this.shortlist.cutoff - this.applicant.leastOffset < (this.layout.isTimed ? T0 : U0) * this.reach(until)) return;
    }
  }

  private scanToursNear(node: number, most: number): void {
    const { neighbours } = this.layout;
    const list = neighbours.listOf(node);
    for (let i = list; i < list + Math.min(NEAR, neighbours.count) && most > 0; i++) {
      const tour = this.solution.tourOf(neighbours.nodes[i]);
      if (tour === undefined || tour.scannedAt === this.applicant.stamp) continue;
      if (!this.hasStandIn(tour)) this.scan(tour);
      most--;
    }
  }

  private scanAllGaps(): void {
    const { used } = this.solution.fleet;
    for (let i = 0; i < used.length; i++) this.gaps.sieve.addTour(used[i]);
    this.gaps.offerCollected();
  }

  private scanUsedTours(): void {
    for (const tour of this.solution.fleet.used) this.scan(tour);
  }

  private scanIdleTours(): void {
    const { idle } = this.solution.fleet;
    const { place, pickup } = this.applicant;
    for (let type = 0; type < idle.length; type++) {
      if (idle[type].length === 0) continue;
      const tour = idle[type][idle[type].length - 1];
      const { profile, rate } = tour;
      const costs = this.layout.costsOf(tour);
      const legs = costs.between(place, profile.end.place) + (pickup === NONE ? costs.into(place, profile.start.place) : 0);
      if (profile.openingCost + legs * rate < this.shortlist.cutoff) this.scan(tour);
    }
  }

  private scan(tour: Tour): void {
    const { applicant } = this;
    if (tour.scannedAt === applicant.stamp || !applicant.suits(tour)) return;
    tour.scannedAt = applicant.stamp;
    if (applicant.pickup === NONE) return this.scanGaps(tour);
    if (applicant.depot === NONE) return this.pairs.scan(tour);
    this.scanGaps(tour);
    if (!this.isThorough && !tour.isIdle && this.hasStandIn(tour)) return;
    this.pairs.scan(tour);
    this.reloads.scan(tour);
  }

  private scanGaps(tour: Tour): void {
    this.gaps.sieve.addTour(tour);
    this.gaps.offerCollected();
  }

  /** Whether an idle vehicle like the tour's, waiting at the job's depot, would make a further trip for no more. */
  private hasStandIn({ profile }: Tour): boolean {
    const { type, openingCost, index } = profile;
    const { location } = this.layout.problem.tasks[this.applicant.pickup];
    return (
      openingCost === 0 &&
      this.solution.fleet.idle[index].length > 0 &&
      type.start.location === location &&
      type.end?.location === location
    );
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
      if (isBest) best.set(tour, tour.cost - cost, first, firstAfter, second, secondAfter);
      else if (second === NONE) tour.refusals++;
      else tour.pairRefusals++;
      trial = shortlist.takeUntried(trials < mostTrials ? mostRefusals : 0);
      if (isBest && trial === undefined) return true;
      this.detach(tour, first, second);
      solution.restore(tour, runningCost);
    }
    return best.tour !== undefined && this.take(best.tour, best);
  }

  private take(tour: Tour, placement: Placement): boolean {
    const { solution } = this;
    this.attach(tour, placement);
    if (placement.second === NONE && !tour.isRich) solution.settleVisit(tour, placement.first);
    else solution.settle(tour);
    if (tour.cost < Infinity) return true;
    // Rounding can let through a place that misses a limit by a hair.
    this.detach(tour, placement.first, placement.second);
    solution.settle(tour);
    return false;
  }

  private attach(tour: Tour, { first, firstAfter, second, secondAfter }: Placement): void {
    this.solution.attach(tour, first, firstAfter);
    if (second !== NONE) this.solution.attach(tour, second, secondAfter);
  }

  private detach(tour: Tour, first: number, second: number): void {
    if (second !== NONE) this.solution.detach(tour, second);
    this.solution.detach(tour, first);
  }
}
