import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Tour } from '../solution/tour.js';

const BLINK_RATE = 0.01;

/** One way to put a job on a tour: one node or two, each after a given node. A reload is one of the nodes. */
export class Placement {
  tour: Tour | undefined = undefined;
  first = NONE;
  firstAfter = NONE;
  second = NONE;
  secondAfter = NONE;
  /** What it adds to the tour's cost; on the shortlist, a lower bound. */
  cost = 0;

  set(tour: Tour, cost: number, first: number, firstAfter: number, second: number, secondAfter: number): void {
    this.tour = tour;
    this.cost = cost;
    this.first = first;
    this.firstAfter = firstAfter;
    this.second = second;
    this.secondAfter = secondAfter;
  }

  copy({ tour, cost, first, firstAfter, second, secondAfter }: Placement): void {
    this.set(tour!, cost, first, firstAfter, second, secondAfter);
  }
}

/** The places found for one job: the best of those priced exactly, and any that must be tried to be priced. */
export class Shortlist {
  /** It has no tour until a place is found. Its cost is what a place must beat. */
  readonly best = new Placement();
  /** Only a place that costs less is worth offering. */
  cutoff = 0;
  private margin = 0;
  private readonly untried: Placement[] = [];
  private untriedCount = 0;
  private blinks = false;
  private offersUntilBlink = 0;

  constructor(private readonly random: Random) {}

  /**
   * Overlooking a share of places keeps the search from making the same greedy choices for ever. Places whose bound
   * is more than `margin` above the lowest are not wanted.
   */
  reset(limit: number, blinks: boolean, margin: number): void {
    this.best.tour = undefined;
    this.best.cost = this.cutoff = limit;
    this.untriedCount = 0;
    this.blinks = blinks;
    this.margin = margin;
  }

  get isEmpty(): boolean {
    return this.best.tour === undefined && this.untriedCount === 0;
  }

  /** Returns whether it was kept. */
  offer(
    tour: Tour,
    cost: number,
    isExact: boolean,
    first: number,
    firstAfter: number,
    second: number,
    secondAfter: number,
  ): boolean {
    if (!(cost < this.cutoff) || (this.blinks && this.overlooks())) return false;
    if (!isExact && this.untriedCount === this.untried.length) this.untried.push(new Placement());
    const placement = isExact ? this.best : this.untried[this.untriedCount++];
    this.cutoff = isExact ? cost : Math.min(this.cutoff, cost + this.margin);
    placement.set(tour, cost, first, firstAfter, second, secondAfter);
    return true;
  }

  /** Takes out the untried place with the lowest bound, if that is under the cost to beat. It lasts until the next offer. */
  takeUntried(mostRefusals: number): Placement | undefined {
    const { untried } = this;
    let lowest = NONE;
    for (let i = this.untriedCount - 1; i >= 0; i--) {
      const { cost, tour, second } = untried[i];
      const refusals = second === NONE ? tour?.refusals : tour?.pairRefusals;
      if (cost >= this.best.cost || ((refusals ?? 0) >= mostRefusals && tour?.isIdle === false)) {
        if (lowest === this.untriedCount - 1) lowest = i;
        this.moveOut(i);
      } else if (lowest === NONE || cost <= untried[lowest].cost) lowest = i;
    }
    return lowest === NONE ? undefined : this.moveOut(lowest);
  }

  private overlooks(): boolean {
    if (--this.offersUntilBlink > 0) return false;
    this.offersUntilBlink = 1 + this.random.below(2 / BLINK_RATE);
    return true;
  }

  private moveOut(i: number): Placement {
    const placement = this.untried[i];
    this.untried[i] = this.untried[--this.untriedCount];
    return (this.untried[this.untriedCount] = placement);
  }
}
