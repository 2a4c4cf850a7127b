import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import { specialised } from '../specialise.js';
import { Scout } from './scout.js';
import { Shortlist, type Placement } from './shortlist.js';
import { Usher } from './usher.js';

/** A tour is given up on once it has refused a job this often, and all but idle ones after this many trials. */
const MOST_REFUSALS = 4;
const MOST_TRIALS = 24;

/** Each method returns whether it placed the job, for less than the limit. */
export interface Placer {
  /** Looks near the job first, and further only if need be. A casual look overlooks some places at random. */
  insert(job: number, limit: number, isCasual: boolean, opensTours?: boolean): boolean;
  /** Tries every place there is. */
  insertAnywhere(job: number, limit: number): boolean;
  insertOn(tour: Tour, job: number, limit: number): boolean;
}

/** Puts a job at its cheapest place. */
export class Inserter implements Placer {
  /** How far above the lowest estimate a place is still worth listing. */
  margin = Infinity;
  private readonly layout: Layout;
  private readonly shortlist: Shortlist;
  private readonly usher: Usher;
  private readonly scout: Scout;

  constructor(
    private readonly solution: Solution,
    random: Random,
  ) {
    this.layout = solution.layout;
    this.shortlist = specialised(new Shortlist(random));
    this.usher = specialised(new Usher(solution, this.shortlist, random));
    this.scout = specialised(new Scout(solution, this.shortlist, this.usher, random));
  }

  insert(job: number, limit: number, isCasual: boolean, opensTours = true): boolean {
    return this.searchAround(job, limit, isCasual, opensTours, true);
  }

  insertAnywhere(job: number, limit: number): boolean {
    return this.searchEverywhere(job, limit, true);
  }

  insertOn(tour: Tour, job: number, limit: number): boolean {
    return this.searchOn(tour, job, limit, true);
  }

  /** These three find the same places, but leave them to `take`. A place lasts until the next search. */
  quote(job: number, limit: number, isCasual: boolean, opensTours: boolean): Placement | undefined {
    return this.searchAround(job, limit, isCasual, opensTours, false) ? this.shortlist.best : undefined;
  }

  quoteAnywhere(job: number, limit: number): Placement | undefined {
    return this.searchEverywhere(job, limit, false) ? this.shortlist.best : undefined;
  }

  quoteOn(tour: Tour, job: number, limit: number): Placement | undefined {
    return this.searchOn(tour, job, limit, false) ? this.shortlist.best : undefined;
  }

  /**
   * Moves some blocks of a bundle, given in order of depth, to their cheapest places on its tour. If it returns false
   * the tour is left without them, and must be rolled back.
   */
  reseat(tour: Tour, blocks: readonly number[]): boolean {
    const { usher, shortlist } = this;
    const { length } = tour;
    usher.begin(blocks);
    usher.detachAll(tour);
    this.solution.inspector.rebuild(tour);
    shortlist.reset(Infinity, true, Infinity);
    usher.scan(tour, (tour.length - length) * tour.rate);
    return shortlist.best.tour !== undefined && this.takeBundle(tour);
  }

  private searchAround(job: number, limit: number, isCasual: boolean, opensTours: boolean, takes: boolean): boolean {
    const { shortlist } = this;
    const isRough = this.layout.rigour === 'rough';
    this.usher.isThorough = !isRough;
    for (let margin = this.margin; ; margin = Infinity) {
      shortlist.reset(limit, isCasual, margin);
      this.scout.lookAround(job, isCasual, opensTours);
      const isNarrowed = shortlist.cutoff < shortlist.best.cost;
      if (isRough ? this.settleOn(MOST_REFUSALS, MOST_TRIALS, takes) : this.settleOn(Infinity, Infinity, takes))
        return true;
      if (!isNarrowed) return false;
    }
  }

  private searchEverywhere(job: number, limit: number, takes: boolean): boolean {
    this.shortlist.reset(limit, false, Infinity);
    this.usher.isThorough = true;
    this.scout.lookEverywhere(job);
    return this.settleOn(Infinity, Infinity, takes);
  }

  private searchOn(tour: Tour, job: number, limit: number, takes: boolean): boolean {
    this.shortlist.reset(limit, false, Infinity);
    this.scout.lookAt(tour, job);
    return this.settleOn(MOST_REFUSALS, MOST_TRIALS, takes);
  }

  /** Tries the shortlist in order of bound until no bound is under the best price. Returns whether there is a best. */
  private settleOn(mostRefusals: number, mostTrials: number, takes: boolean): boolean {
    const { shortlist, solution } = this;
    const { best } = shortlist;
    let trial = shortlist.takeUntried(mostRefusals);
    for (let trials = 1; trial?.tour !== undefined; trials++) {
      const { tour, first, firstAfter, second, secondAfter } = trial;
      const costBefore = solution.beginTrial(tour);
      this.attach(tour, trial);
      solution.settle(tour);
      const cost = solution.costWith(tour) - costBefore;
      const isBest = cost < best.cost;
      if (isBest) best.set(tour, cost, first, firstAfter, second, secondAfter);
      else if (second === NONE) tour.refusals++;
      else tour.pairRefusals++;
      trial = shortlist.takeUntried(trials < mostTrials ? mostRefusals : 0);
      if (takes && isBest && trial === undefined) return true;
      this.detach(tour, first, second);
      solution.endTrial(tour);
    }
    return best.tour !== undefined && (!takes || this.take(best.tour, best));
  }

  take(tour: Tour, placement: Placement): boolean {
    const { solution, layout } = this;
    if (layout.bundles.holds(layout.jobOf[placement.first])) return this.takeBundle(tour);
    this.attach(tour, placement);
    if (placement.second === NONE && !tour.isRich) solution.settleVisit(tour, placement.first);
    else solution.settle(tour);
    if (tour.cost < Infinity) return true;
    // Rounding can let through a place that misses a limit by a hair.
    this.detach(tour, placement.first, placement.second);
    solution.settle(tour);
    return false;
  }

  private takeBundle(tour: Tour): boolean {
    this.usher.attachBest(tour);
    this.solution.settle(tour);
    if (tour.cost < Infinity) return true;
    this.usher.detachAll(tour);
    this.solution.settle(tour);
    return false;
  }

  private attach(tour: Tour, { first, firstAfter, second, secondAfter }: Placement): void {
    this.solution.attach(tour, first, firstAfter);
    if (second !== NONE) this.solution.attach(tour, second, secondAfter);
  }

  detach(tour: Tour, first: number, second: number): void {
    if (second !== NONE) this.solution.detach(tour, second);
    this.solution.detach(tour, first);
  }
}
