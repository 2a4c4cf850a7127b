import { readField } from '../../engine/hubs.js';
import type { Field } from '../../engine/problem.js';
import { METRES, SECONDS } from '../weight.js';

/** The two prices are put in a ratio of whole numbers up to this. One that fits to `EXACT` ends the search for it. */
const LARGEST_FACTOR = 1024;
const EXACT = 1e-6;

/**
 * Weighs paths by their cost. As in `weight.ts` a weight is one double: above, the rank, which is a whole multiple of its
 * tenths of a second plus one of its tenths of a metre; below, one of those two, which breaks ties and gives away the other.
 */
export class Weighing {
  readonly rank: Field;
  readonly time: Field;
  /** What a unit of rank costs. */
  readonly rankPrice: number;
  /** Equal for those that rank all paths alike. */
  readonly key: string;
  private readonly timeFactor: number;
  private readonly lengthFactor: number;
  private readonly tieBreaker: Field;

  /** If nothing has a price, the quickest path is the best. */
  constructor(secondPrice: number, metrePrice: number) {
    [this.timeFactor, this.lengthFactor] = metrePrice === 0 ? [1, 0] : wholeRatio(secondPrice, metrePrice);
    const { range, worth } = this.lengthFactor === 0 ? METRES : SECONDS;
    this.tieBreaker = { unit: 1, range, worth };
    this.rank = { unit: range, range: 2 ** 53, worth: 1 };
    this.time = this.lengthFactor === 0 ? { ...this.rank, worth: SECONDS.worth } : this.tieBreaker;
    this.rankPrice =
      this.timeFactor > this.lengthFactor
        ? (secondPrice * SECONDS.worth) / this.timeFactor
        : (metrePrice * METRES.worth) / this.lengthFactor;
    this.key = `${this.timeFactor}:${this.lengthFactor}`;
  }

  of(seconds: number, metres: number): number {
    const [time, length] = [Math.round(seconds / SECONDS.worth), Math.round(metres / METRES.worth)];
    const rank = time * this.timeFactor + length * this.lengthFactor;
    return rank * this.rank.unit + (this.lengthFactor === 0 ? length : time);
  }

  share(weight: number, share: number): number {
    return this.of(share * this.seconds(weight), share * this.metres(weight));
  }

  seconds(weight: number): number {
    return readField(weight, this.time);
  }

  metres(weight: number): number {
    if (this.lengthFactor === 0) return readField(weight, this.tieBreaker);
    const time = Math.round(this.seconds(weight) / SECONDS.worth);
    return ((readField(weight, this.rank) - time * this.timeFactor) / this.lengthFactor) * METRES.worth;
  }
}

function wholeRatio(a: number, b: number): [number, number] {
  if (a > b) return wholeRatio(b, a).reverse() as [number, number];
  const errorOf = (larger: number): number => Math.abs(Math.round((larger * a) / b) / larger - a / b);
  let best = 1;
  for (let larger = 2; larger <= LARGEST_FACTOR && errorOf(best) > (EXACT * a) / b; larger++) {
    if (errorOf(larger) < errorOf(best)) best = larger;
  }
  return [Math.round((best * a) / b), best];
}
