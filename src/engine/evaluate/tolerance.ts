import type { Dimension } from '../problem.js';

const PRECISE_SHARE = 1e-3;

/** How much of the usual tolerance a dimension gets. */
export function laxityOf({ isPrecise }: Pick<Dimension, 'isPrecise'>): number {
  return isPrecise ? PRECISE_SHARE : 1;
}

/** Inputs are 32-bit floats, so sums of them miss a limit by a hair. Only a breach beyond this counts. */
export function tolerance(limit: number, laxity = 1): number {
  return 1e-6 * laxity * Math.max(1, Math.abs(limit));
}

export function exceeds(value: number, limit: number, laxity = 1): boolean {
  return value > limit && value - limit > tolerance(limit, laxity);
}
