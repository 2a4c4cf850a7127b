import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { specialised } from '../specialise.js';
import { Applicant } from './applicant.js';
import { Gaps } from './gaps.js';
import { PairTours } from './pair-tours.js';
import { Pairs } from './pairs.js';
import { Reloads } from './reloads.js';
import type { Shortlist } from './shortlist.js';
import { Shuttles } from './shuttles.js';
import { Sieve } from './sieve.js';
import type { Usher } from './usher.js';

/** The gaps beside this many neighbours are tried first, and then beside twice as many each time. */
const NEAREST = 8;
/** The look ends once a place costs less than this share of the way to the last neighbour. */
const NEAR_ENOUGH = { untimed: 0.25, timed: 0.3 };
/** The tours of this many neighbours are tried for a pair, and the first few of them for a new reload. */
const TOUR_NEIGHBOURS = 20;
const RELOAD_TOURS = 4;
/** The chances that a casual look does what is slow and seldom helps. */
const CHANCES = { needlessReload: 0.03, farReload: 0.05, farPair: 0.2, farGap: 0.5 };

/** Decides where to look for a job's place. What it finds goes on the shortlist. */
export class Scout {
  private readonly layout: Layout;
  private readonly applicant: Applicant;
  private readonly sieve: Sieve;
  private readonly gaps: Gaps;
  private readonly pairs: Pairs;
  private readonly pairTours: PairTours;
  private readonly reloads: Reloads;
  private readonly shuttles: Shuttles;

  constructor(
    private readonly solution: Solution,
    private readonly shortlist: Shortlist,
    private readonly usher: Usher,
    private readonly random: Random,
  ) {
    const applicant = (this.applicant = specialised(new Applicant(solution)));
    this.layout = solution.layout;
    this.sieve = specialised(new Sieve(solution, applicant, shortlist));
    this.gaps = specialised(new Gaps(solution, applicant, shortlist, this.sieve));
    this.pairs = specialised(new Pairs(solution, applicant, shortlist));
    this.pairTours = specialised(new PairTours(solution, applicant, this.sieve));
    this.reloads = specialised(new Reloads(solution, applicant, shortlist));
    this.shuttles = specialised(new Shuttles(solution, applicant, shortlist));
  }

  lookAround(job: number, isCasual: boolean, opensTours: boolean): void {
    this.begin(job);
    if (this.layout.secondNode[job] === NONE) this.lookForStop(isCasual);
    else this.lookForPair(isCasual);
    if (opensTours) this.scanIdleTours();
  }

  lookEverywhere(job: number): void {
    this.begin(job);
    for (const tour of this.usedTours()) this.scan(tour);
    this.scanIdleTours();
  }

  lookAt(tour: Tour, job: number): void {
    this.begin(job);
    this.scan(tour);
  }

  private begin(job: number): void {
    this.applicant.begin(job);
    if (this.layout.bundles.holds(job)) this.usher.begin(this.layout.bundles.blocksOf[job]);
  }

  private lookForStop(isCasual: boolean): void {
    const { applicant, random } = this;
    this.probeNear();
    const isFound = !this.shortlist.isEmpty;
    const mayReload = applicant.depot !== NONE;
    if (mayReload && this.isWorthReloading()) this.reloadNear();
    if (isFound || this.affordableDetour() <= this.reach(this.layout.neighbours.count)) return;
    if (!isCasual || random.chance(CHANCES.farGap)) this.probeFar();
    if (!mayReload || (isCasual && !random.chance(CHANCES.farReload))) return;
    for (const tour of this.usedTours()) this.scanForReload(tour);
  }

  private probeNear(): void {
    const { sieve, layout } = this;
    const share = layout.isTimed ? NEAR_ENOUGH.timed : NEAR_ENOUGH.untimed;
    sieve.addTripEnds();
    for (let from = 0, until = NEAREST; ; from = until, until *= 2) {
      sieve.addNear(from, until);
      this.gaps.offerSieved();
      if (until >= layout.neighbours.count || this.affordableDetour() < share * this.reach(until)) return;
    }
  }

  private probeFar(): void {
    const { layout, applicant } = this;
    const { busy } = this.solution.timetable;
    for (const tour of this.usedTours()) {
      if (layout.isRestricted && !layout.mayCarry(tour.profile, applicant.job)) continue;
      if (layout.tracksDuration && busy[tour.end] + applicant.service * tour.serviceCoef > tour.profile.maxDuration)
        continue;
      this.sieve.addTour(tour);
    }
    this.gaps.offerSieved();
  }

  private affordableDetour(): number {
    return this.shortlist.cutoff - this.layout.leastCosts.beforeDriving[this.applicant.job];
  }

  /** What it costs to drive to the last of so many neighbours. With only a handful, nothing is out of reach. */
  private reach(count: number): number {
    const { neighbours, proximity, placeOf, profiles } = this.layout;
    if (count < 2 * NEAREST && count === neighbours.count) return -Infinity;
    const { node, place } = this.applicant;
    const furthest = placeOf[neighbours.nodes[neighbours.listOf(node) + count - 1]];
    return (proximity.between(place, furthest) - proximity.call(place, furthest)) * profiles[0].rate;
  }

  private isWorthReloading(): boolean {
    const { proximity, placeOf, profiles } = this.layout;
    const outward = proximity.into(this.applicant.place, placeOf[this.applicant.pickup]) * profiles[0].rate;
    return this.affordableDetour() > outward || this.random.chance(CHANCES.needlessReload);
  }

  private reloadNear(): void {
    const { neighbours } = this.layout;
    const list = neighbours.listOf(this.applicant.node);
    for (let i = list, left = RELOAD_TOURS; i < list + Math.min(TOUR_NEIGHBOURS, neighbours.count) && left > 0; i++) {
      const tour = this.solution.tourOf(neighbours.nodes[i]);
      if (tour === undefined || tour.scannedAt === this.applicant.stamp) continue;
      this.scanForReload(tour);
      left--;
    }
  }

  private scanForReload(tour: Tour): void {
    const { applicant } = this;
    if (this.hasStandIn(tour)) return;
    if (!this.layout.hasShuttles) return this.scan(tour);
    if (tour.scannedAt !== applicant.stamp && applicant.suits(tour)) this.shuttles.scan(tour);
    tour.scannedAt = applicant.stamp;
  }

  /** Whether an idle vehicle like the tour's, waiting at the job's depot, would make a further trip for no more. */
  private hasStandIn({ profile }: Tour): boolean {
    const { type, openingCost, index } = profile;
    const { location } = this.layout.problem.tasks[this.applicant.pickup];
    const isAtDepot = type.start.location === location && type.end?.location === location;
    return isAtDepot && openingCost === 0 && this.solution.fleet.idle[index].length > 0;
  }

  private lookForPair(isCasual: boolean): void {
    const { applicant, pairTours } = this;
    pairTours.addNear(applicant.pickup, TOUR_NEIGHBOURS);
    pairTours.addNear(applicant.node, TOUR_NEIGHBOURS);
    this.scanPairTours();
    if (!this.shortlist.isEmpty || (isCasual && !this.random.chance(CHANCES.farPair))) return;
    for (const tour of this.usedTours()) pairTours.add(tour);
    this.scanPairTours();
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

  private scanIdleTours(): void {
    const { idle } = this.solution.fleet;
    const { place, pickup, node } = this.applicant;
    const otherPlace = this.layout.otherPlaceOf[node];
    const types = this.layout.days.typesOn[this.day()];
    for (let i = 0; i < types.length; i++) {
      const type = types[i];
      if (idle[type].length === 0) continue;
      const tour = idle[type][idle[type].length - 1];
      const { start, end, openingCost } = tour.profile;
      const costs = this.layout.costsOf(tour);
      const homeward = Math.min(costs.between(place, end.place), costs.between(otherPlace, end.place));
      const legs = homeward + (pickup === NONE ? costs.into(place, start.place) : 0);
      if (openingCost + legs * tour.rate < this.shortlist.cutoff) this.scan(tour);
    }
  }

  private day(): number {
    const { days } = this.layout;
    return days.exist ? days.dayOf[this.applicant.job] : 0;
  }

  private usedTours(): readonly Tour[] {
    const { fleet } = this.solution;
    return this.layout.days.exist ? fleet.usedOn[this.day()] : fleet.used;
  }

  /** Every place on one tour. */
  private scan(tour: Tour): void {
    const { applicant } = this;
    if (tour.scannedAt === applicant.stamp || !applicant.suits(tour)) return;
    tour.scannedAt = applicant.stamp;
    if (this.layout.bundles.holds(applicant.job)) return this.usher.scan(tour, tour.offset);
    if (this.layout.secondNode[applicant.job] === NONE) {
      this.sieve.addTour(tour);
      this.gaps.offerSieved();
    }
    if (this.layout.hasShuttles) return this.shuttles.scan(tour);
    if (applicant.pickup !== NONE) this.pairs.scan(tour);
    if (applicant.depot !== NONE) this.reloads.scan(tour);
  }
}
