import type { Inserter, Placer } from '../insertion/inserter.js';
import { Placement } from '../insertion/shortlist.js';
import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Pool } from '../search/pool.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Pattern } from './calendar.js';
import type { Evenness } from './evenness.js';

/**
 * The chance that a casual look overlooks a pattern. Balance can be judged only once all jobs are back, so while it has a
 * price some jobs overlook many.
 */
const BLINKS = { usual: 0.02, wild: 0.6, chanceOfWild: 0.15 };
/** A casual look tries the job's last owner, one at random, and up to this many others from among its neighbours. */
const NEAR_OWNERS = { most: 2, neighbours: 12 };

type Look = 'casual' | 'near' | 'everywhere';

/** What is known of the cheapest place for a job on one day. */
class Quote {
  /** Without a tour, its cost is only a lower bound. */
  readonly placement = new Placement();
  workload = 0;
}

/** Puts a job on the days of its cheapest pattern, or a single visit back on its day. */
export class Booker implements Placer {
  private readonly layout: Layout;
  /** By day. */
  private readonly quotes: readonly Quote[];
  /** The places of the best pattern so far. */
  private readonly chosen: readonly Placement[];
  private chosenCount = 0;
  /** What a pattern must cost less than: in itself, and with what it does to the balance. */
  private limit = 0;
  private best = 0;
  private look: Look = 'near';
  private opensTours = true;
  private blinkRate = 0;
  private readonly owners: number[] = [];

  constructor(
    private readonly solution: Solution,
    private readonly inserter: Inserter,
    private readonly pool: Pool,
    private readonly evenness: Evenness,
    private readonly random: Random,
  ) {
    this.layout = solution.layout;
    this.quotes = Array.from({ length: this.layout.days.count }, () => new Quote());
    this.chosen = this.quotes.map(() => new Placement());
  }

  insert(job: number, limit: number, isCasual: boolean, opensTours = true): boolean {
    const { days } = this.layout;
    if (days.recurs(job)) return this.book(job, limit, isCasual ? 'casual' : 'near', opensTours, undefined);
    if (days.owners === 0) return this.inserter.insert(job, limit, isCasual, opensTours);
    return this.inserter.insertOn(this.solution.fleet.tours[this.pool.origin[job]], job, limit);
  }

  insertAnywhere(job: number, limit: number): boolean {
    return this.book(job, limit, 'everywhere', true, undefined);
  }

  insertOn(tour: Tour, job: number, limit: number): boolean {
    const { days } = this.layout;
    if (days.recurs(job)) return this.book(job, limit, 'casual', true, tour);
    return days.owners === 0 && this.inserter.insertOn(tour, job, limit);
  }

  /** `forced` must take one of the visits. */
  private book(job: number, limit: number, look: Look, opensTours: boolean, forced: Tour | undefined): boolean {
    const { evenness, chosen, solution } = this;
    this.limit = limit;
    this.best = Infinity;
    this.look = look;
    this.opensTours = opensTours;
    this.chosenCount = 0;
    const isWild = evenness.price > 0 && this.random.chance(BLINKS.chanceOfWild);
    this.blinkRate = look !== 'casual' ? 0 : isWild ? BLINKS.wild : BLINKS.usual;
    if (evenness.price > 0) evenness.update();
    for (const owner of this.ownersFor(job, forced)) this.tryPatterns(job, owner, forced);

    for (let i = 0; i < this.chosenCount; i++) {
      if (this.inserter.take(chosen[i].tour!, chosen[i])) continue;
      while (i-- > 0) {
        this.inserter.detach(chosen[i].tour!, chosen[i].first, chosen[i].second);
        solution.settle(chosen[i].tour!);
      }
      return false;
    }
    return this.chosenCount > 0;
  }

  /** The pattern that it had goes first, since a good price lets the others be given up after a day or two. */
  private tryPatterns(job: number, owner: number, forced: Tour | undefined): void {
    const { days, leastCosts } = this.layout;
    const patterns = days.patterns[job];
    const least = leastCosts.beforeDriving[days.visitOn(job, 0)];
    for (const { placement } of this.quotes) {
      placement.tour = undefined;
      placement.cost = -Infinity;
    }
    const day = (forced ?? this.solution.fleet.tours[this.pool.origin[job]]).profile.day;
    let first = this.random.below(patterns.length);
    for (let i = 0; i < patterns.length && !patterns[first].includes(day); i++) first = (first + 1) % patterns.length;
    for (let i = 0; i < patterns.length; i++) {
      const pattern = patterns[(first + i) % patterns.length];
      if (forced !== undefined && !pattern.includes(day)) continue;
      if ((patterns.length > 1 || days.owners > 1) && this.random.chance(this.blinkRate)) continue;
      const cost = this.priceOf(job, pattern, owner, forced, least);
      if (cost < Infinity) this.consider(pattern, cost);
    }
  }

  /** Infinity if it cannot be the best. `least` is what a visit is likely to cost at the least. */
  private priceOf(job: number, pattern: Pattern, owner: number, forced: Tour | undefined, least: number): number {
    const ceiling = Math.min(this.limit, this.best);
    let sum = 0;
    for (const day of pattern) sum += this.floorOf(day, least);
    for (const day of pattern) {
      const { placement } = this.quotes[day];
      if (placement.tour !== undefined) continue;
      if (!(sum < ceiling)) return Infinity;
      sum -= this.floorOf(day, least);
      if (!this.quote(job, day, owner, forced, ceiling - sum)) return Infinity;
      sum += placement.cost;
    }
    return sum < ceiling ? sum : Infinity;
  }

  private floorOf(day: number, least: number): number {
    const { tour, cost } = this.quotes[day].placement;
    return tour === undefined ? Math.max(least, cost) : cost;
  }

  private quote(job: number, day: number, owner: number, forced: Tour | undefined, limit: number): boolean {
    const { inserter, evenness, look } = this;
    const { days } = this.layout;
    const visit = days.visitOn(job, day);
    const quote = this.quotes[day];
    let found: Placement | undefined;
    if (forced?.profile.day === day) found = inserter.quoteOn(forced, visit, limit);
    else if (owner !== NONE) {
      const vehicle = days.vehicleOn(owner, day);
      if (vehicle !== NONE) found = inserter.quoteOn(this.solution.fleet.tours[vehicle], visit, limit);
    } else if (look === 'everywhere') found = inserter.quoteAnywhere(visit, limit);
    else found = inserter.quote(visit, limit, look === 'casual', this.opensTours);

    quote.placement.cost = limit;
    if (found === undefined) return false;
    quote.placement.copy(found);
    if (evenness.price > 0) quote.workload = evenness.addedWorkload(visit, found);
    return true;
  }

  private consider(pattern: Pattern, cost: number): void {
    const { evenness, quotes } = this;
    if (evenness.price > 0) {
      for (const day of pattern) evenness.balance.add(quotes[day].placement.tour!.index, quotes[day].workload);
      cost += evenness.cost();
      for (const day of pattern) evenness.balance.add(quotes[day].placement.tour!.index, -quotes[day].workload);
    }
    if (cost >= this.best) return;
    this.best = cost;
    this.chosenCount = pattern.length;
    for (let i = 0; i < pattern.length; i++) this.chosen[i].copy(quotes[pattern[i]].placement);
  }

  private ownersFor(job: number, forced: Tour | undefined): readonly number[] {
    const { owners, solution, random } = this;
    const { days, neighbours, firstNode, jobOf } = this.layout;
    const add = (owner: number): unknown => owners.includes(owner) || owners.push(owner);
    owners.length = 0;
    add(days.ownerOf[forced?.index ?? this.pool.origin[job]]);
    if (days.owners === 0 || forced !== undefined) return owners;
    const list = neighbours.listOf(firstNode[job]);
    for (let i = 0; i < Math.min(NEAR_OWNERS.neighbours, neighbours.count) && owners.length <= NEAR_OWNERS.most; i++) {
      const visit = solution.visitOf(jobOf[neighbours.nodes[list + i]], 0);
      if (visit !== NONE) add(days.ownerOf[solution.chains.tourOf[firstNode[visit]]]);
    }
    if (this.look === 'casual') add(random.below(days.owners));
    else for (let owner = 0; owner < days.owners; owner++) add(owner);
    return owners;
  }
}
