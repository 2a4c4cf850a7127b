import type { Placer } from '../insertion/inserter.js';
import type { Solution } from '../solution/solution.js';
import type { Pool } from './pool.js';
import type { Ruin } from './ruin.js';

/** The price of carrying one typical job too many, in typical legs. */
const PRICE = { first: 3, least: 0.05, most: 3000 };
const PRICE_STEP = 1.01;
const STEPS_PER_CHANGE = 128;

/**
 * Lets vehicles carry too much for a while, at a price. Where they are all nearly full, few plans lie one feasible step
 * apart, and the way to a better one leads through plans that are a little overloaded.
 */
export class Overloading {
  private stepsUntilChange = 0;

  constructor(
    private readonly solution: Solution,
    private readonly ruin: Ruin,
    private readonly pool: Pool,
    private readonly placer: Placer,
  ) {}

  /** Whether it can be priced, and undone: every job is served, and a largest vehicle is spare to take the excess. */
  isPossible(): boolean {
    const { layout, absent, fleet } = this.solution;
    const isLargest = (capacity: Float64Array): boolean =>
      layout.profiles.every((other) => other.capacity.every((amount, k) => amount <= capacity[k]));
    return (
      layout.canPriceOverloads &&
      // Among jobs that all weigh the same, any swap is feasible anyway.
      layout.loads.amount.some((amount, at) => amount !== layout.loads.amount[at % layout.loads.width]) &&
      absent.size === 0 &&
      layout.profiles.some(({ index, capacity }) => fleet.idle[index].length > 0 && isLargest(capacity))
    );
  }

  /** Moves the price so that about this share of the tours is overloaded, given the steps since the last call. */
  steer(share: number, steps: number, scale: number): void {
    const { solution } = this;
    if (share <= 0) return this.end();
    if (solution.overloadPrice === Infinity) return solution.setOverloadPrice(PRICE.first * scale);
    if ((this.stepsUntilChange -= steps) > 0) return;
    this.stepsUntilChange = STEPS_PER_CHANGE;
    const isTooCheap = solution.overloadedTours > share * solution.fleet.used.length;
    const price = solution.overloadPrice * (isTooCheap ? PRICE_STEP : 1 / PRICE_STEP);
    solution.setOverloadPrice(Math.max(PRICE.least * scale, Math.min(PRICE.most * scale, price)));
  }

  /** Makes capacities hard again, and finds other places for the jobs that no longer fit. */
  end(): void {
    const { solution, pool } = this;
    if (solution.overloadPrice === Infinity) return;
    solution.overloadPrice = Infinity;
    pool.clear();
    for (const tour of solution.fleet.used.filter(({ overload }) => overload > 0)) this.ruin.mend(tour, Infinity);
    if (solution.layout.days.exist) this.ruin.release(1);
    for (const job of pool.jobs.subarray(0, pool.size)) this.placer.insert(job, solution.layout.penalty[job], false);
    solution.commit(pool.jobs, pool.size);
  }
}
