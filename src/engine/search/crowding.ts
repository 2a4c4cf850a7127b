import type { Solution } from '../solution/solution.js';

/** What a stop is likely to add at the least, as a share of what it adds to a tour of the mean size. */
const LIKELY_SHARE = 0.8;

/**
 * A made-up cost that grows with the square root of a tour's size, so that large tours draw stops from small ones. To
 * do without a vehicle takes many steps that each gain nothing, and heat alone tends to spread the work out instead.
 */
export class Crowding {
  private weight = 0;
  private pull = 0;

  constructor(private readonly solution: Solution) {}

  /** `pull` is about what a stop gains by moving from a small tour to a large one. Below 0, tours tend to split. */
  set(pull: number): void {
    const { used } = this.solution.fleet;
    const stops = pull === 0 ? 0 : used.reduce((sum, { size }) => sum + size, 0);
    this.pull = stops === 0 ? 0 : pull;
    this.weight = stops === 0 ? 0 : pull * Math.sqrt(stops / used.length);
  }

  /** Since the last commit. */
  change(): number {
    if (this.weight === 0) return 0;
    const { touched, touchedCount } = this.solution;
    let sum = 0;
    for (let i = 0; i < touchedCount; i++) sum += Math.sqrt(touched[i].size) - Math.sqrt(touched[i].committedSize);
    return this.weight * sum;
  }

  /** The least that `change` is likely to come to once this many more stops are placed. */
  leastChange(stops: number): number {
    return this.change() + (this.weight < 0 ? this.weight * Math.sqrt(stops) : (LIKELY_SHARE * this.pull * stops) / 2);
  }
}
