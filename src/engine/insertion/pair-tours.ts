import { NONE } from '../problem.js';
import type { Solution } from '../solution/solution.js';
import type { Tour } from '../solution/tour.js';
import type { Applicant } from './applicant.js';
import type { Sieve } from './sieve.js';

/** Only so many of a bundle's stops are asked about. */
const MOST_STOPS = 4;

/**
 * Finds the tours that are worth searching for a pair or a bundle: those with a gap for each of its stops on its own.
 * Most have none, and the sieve tells that sooner than a search for all together.
 */
export class PairTours {
  /** After `narrow`, the most promising first. */
  readonly tours: Tour[] = [];
  count = 0;
  /** By tour: the least that the dearest of the stops adds, and that they add in all. */
  readonly least: Float64Array;
  private readonly sum: Float64Array;
  private readonly cheapest: Float64Array;
  private readonly listedAt: Int32Array;

  constructor(
    private readonly solution: Solution,
    private readonly applicant: Applicant,
    private readonly sieve: Sieve,
  ) {
    const { length } = solution.fleet.tours;
    this.least = new Float64Array(length);
    this.sum = new Float64Array(length);
    this.cheapest = new Float64Array(length);
    this.listedAt = new Int32Array(length);
  }

  /** A tour is listed once for each job. */
  add(tour: Tour): void {
    if (this.listedAt[tour.index] === this.applicant.stamp) return;
    this.listedAt[tour.index] = this.applicant.stamp;
    this.least[tour.index] = -Infinity;
    this.sum[tour.index] = 0;
    this.tours[this.count++] = tour;
  }

  /** The tours of a node's nearest neighbours. */
  addNear(node: number, count: number): void {
    const { neighbours } = this.solution.layout;
    const list = neighbours.listOf(node);
    for (let i = list; i < list + Math.min(count, neighbours.count); i++) {
      const tour = this.solution.tourOf(neighbours.nodes[i]);
      if (tour !== undefined) this.add(tour);
    }
  }

  narrow(): void {
    const { tours, sum } = this;
    const { sibling } = this.solution.layout;
    for (let i = 0, node = this.applicant.pickup; i < MOST_STOPS && node !== NONE; i++, node = sibling[node])
      this.keepWithGapFor(node);
    for (let i = 1; i < this.count; i++) {
      const tour = tours[i];
      let at = i;
      for (; at > 0 && sum[tours[at - 1].index] > sum[tour.index]; at--) tours[at] = tours[at - 1];
      tours[at] = tour;
    }
  }

  private keepWithGapFor(node: number): void {
    const { tours, sieve, cheapest, least, sum, count } = this;
    const { tourOf } = this.solution.chains;
    for (let i = 0; i < count; i++) {
      cheapest[tours[i].index] = Infinity;
      sieve.addTour(tours[i]);
    }
    sieve.sift(node);
    while (sieve.count > 0) {
      const index = tourOf[sieve.gaps[--sieve.count]];
      cheapest[index] = Math.min(cheapest[index], sieve.bounds[sieve.count]);
    }
    this.count = 0;
    for (let i = 0; i < count; i++) {
      const { index } = tours[i];
      if (cheapest[index] === Infinity) continue;
      least[index] = Math.max(least[index], cheapest[index]);
      sum[index] += cheapest[index];
      tours[this.count++] = tours[i];
    }
  }
}
