// The meaning of a plan: what it costs, and whether it keeps the hard limits.
import { valueOf, type Block, type Choice, type Limit, type Network } from './network.js';

/** Less than this counts as nothing, in an amount and in a miss. */
export const LEAST_AMOUNT = 1e-6;
/** A miss also counts only if it is this share of its limit, which a solver's arithmetic cannot promise to stay under. */
const LEAST_SHARE = 1e-11;
const PROVEN_GAP = 1e-7;

export interface BlockCost {
  readonly unit: number;
  readonly fixed: number;
  /** By how much its ranges are missed, and what that costs. */
  readonly missed: number;
  readonly penalty: number;
}

export function missOf({ terms, min, max }: Limit, amounts: Float64Array): number {
  const value = valueOf(terms, amounts);
  const miss = Math.max(min - value, value - max);
  return miss < Math.max(LEAST_AMOUNT, LEAST_SHARE * Math.abs(value)) ? 0 : miss;
}

export function costOfBlock({ unitCosts, ranges, charges }: Block, amounts: Float64Array): BlockCost {
  let [fixed, missed, penalty] = [0, 0, 0];
  for (const { columns, cost } of charges) if (isUsed(columns, amounts)) fixed += cost;
  for (const range of ranges) {
    const miss = missOf(range, amounts);
    missed += miss;
    penalty += miss * range.penalty;
  }
  return { unit: valueOf(unitCosts, amounts), fixed, missed, penalty };
}

export function costOfPlan({ arcCosts, blocks }: Network, amounts: Float64Array): number {
  let sum = 0;
  for (let column = 0; column < amounts.length; column++) sum += arcCosts[column] * amounts[column];
  for (const block of blocks) {
    const { unit, fixed, penalty } = costOfBlock(block, amounts);
    sum += unit + fixed + penalty;
  }
  return sum;
}

export function isUsed(columns: readonly number[], amounts: Float64Array): boolean {
  return columns.some((column) => amounts[column] > 0);
}

export function isKept({ most, sources }: Choice, amounts: Float64Array): boolean {
  return sources.filter((columns) => isUsed(columns, amounts)).length <= most;
}

export function isFeasible({ limits, choices }: Network, amounts: Float64Array): boolean {
  return limits.every((limit) => missOf(limit, amounts) === 0) && choices.every((choice) => isKept(choice, amounts));
}

/** As a share of the cost; 0 once it is small enough to count as proof. */
export function gapOf(cost: number, bound: number): number {
  const gap = (cost - bound) / Math.max(Math.abs(cost), 1e-9);
  return gap <= PROVEN_GAP ? 0 : gap;
}
