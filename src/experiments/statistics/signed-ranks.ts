import { normalCdf } from './normal.js';

export interface SignedRanks {
  /** How many differences are not zero. */
  readonly count: number;
  /** W: the sum of the ranks of the positive ones. */
  readonly rankSum: number;
  readonly variance: number;
  readonly twoSided: number;
  /** The p-values for the differences being below zero, and above it. */
  readonly less: number;
  readonly greater: number;
}

/** Wilcoxon's test, in its normal form at any size, corrected for ties and continuity. Undefined if all are zero. */
export function signedRanks(differences: readonly number[]): SignedRanks | undefined {
  const sorted = differences.filter((difference) => difference !== 0).sort((a, b) => Math.abs(a) - Math.abs(b));
  const count = sorted.length;
  if (count === 0) return undefined;
  let rankSum = 0;
  let variance = (count * (count + 1) * (2 * count + 1)) / 24;
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && Math.abs(sorted[end]) === Math.abs(sorted[start])) end++;
    const ties = end - start;
    const positives = sorted.slice(start, end).filter((difference) => difference > 0).length;
    rankSum += (positives * (start + 1 + end)) / 2;
    variance -= (ties ** 3 - ties) / 48;
  }
  const excess = rankSum - (count * (count + 1)) / 4;
  const deviation = Math.sqrt(variance);
  return {
    count,
    rankSum,
    variance,
    twoSided: 2 * normalCdf(-Math.abs(excess - 0.5 * Math.sign(excess)) / deviation),
    less: normalCdf((excess + 0.5) / deviation),
    greater: normalCdf(-(excess - 0.5) / deviation),
  };
}
